// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_TEST_FLOW_H
#define TWT_TEST_FLOW_H

#include "ns3/ipv4-address.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"
#include "ns3/socket.h"

#include <map>

namespace ns3
{

/// Numbered UDP packets through plain sockets, with no deadline. Keep it until the run ends.
class TwtTestFlow
{
  public:
    /// What to send.
    struct Load
    {
        Time start;
        Time gap;
        uint32_t count;
        uint32_t bytes{500};
        uint8_t priority{0}; ///< becomes the TID
        bool echoed{false};  ///< the receiver sends each back, and they count when they return
    };

    /// The address may be the broadcast one.
    TwtTestFlow(Ptr<Node> from, const NodeContainer& to, Ipv4Address address, const Load& load);

    uint32_t received{0};  ///< by all receivers together
    uint32_t disorders{0}; ///< packets that came twice, or after a later one
    Time worstDelay;

  private:
    void Receive(Ptr<Socket> socket);

    Load m_load;
    Ptr<Socket> m_source; ///< which must last until the echoes are back
    std::map<Ptr<Socket>, uint32_t> m_next;
};

/// Sends some bytes over TCP. Keep it until the run ends.
class TwtTestTransfer
{
  public:
    TwtTestTransfer(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, Time start, uint32_t bytes);

    uint32_t received{0};
};

} // namespace ns3

#endif /* TWT_TEST_FLOW_H */
