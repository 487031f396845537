// SPDX-License-Identifier: GPL-2.0-only

#ifndef TWT_COMMAND_LINE_H
#define TWT_COMMAND_LINE_H

#include <map>
#include <string>
#include <vector>

namespace ns3
{

/// A command line of long options and files.
class TwtCommandLine
{
  public:
    /**
     * Throws TwtConfigError for an unknown option or a missing value.
     *
     * @param arguments those after the command
     * @param valued the options that take a value, as --name=VALUE or --name VALUE
     * @param flags those that take none
     */
    TwtCommandLine(const std::vector<std::string>& arguments,
                   const std::vector<std::string>& valued,
                   const std::vector<std::string>& flags);

    /// Whether any argument is --help or -h.
    static bool AsksForHelp(const std::vector<std::string>& arguments);

    /// Whether an option was given.
    bool Has(const std::string& name) const;
    /// All the values of an option, in order.
    std::vector<std::string> GetAll(const std::string& name) const;
    /// The last of them; empty if there is none.
    std::string Get(const std::string& name) const;
    /// The arguments that are not options.
    std::vector<std::string> GetFiles() const;

  private:
    std::multimap<std::string, std::string> m_values; ///< files have no name
};

} // namespace ns3

#endif /* TWT_COMMAND_LINE_H */
