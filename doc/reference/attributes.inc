.. The example twt-attributes prints this file.

TwtAdaptiveAllocator
~~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Objective``
     - packets
     - What to deliver the most of: timely "packets", or packets in timely "bursts".
   * - ``Admission``
     - true
     - Under the Objective "bursts", turn down bursts that cannot be completed in time. If false, all bursts are served in order of deadline.
   * - ``V``
     - 10000
     - The parameter V of drift-plus-penalty (DPP) scheduling: a larger V favours weighted throughput over short queues.
   * - ``Urgency``
     - 0.1
     - The share by which a packet's utility rises as its deadline approaches.
   * - ``BurstWorth``
     - 1
     - The extra utility of completing a burst, as a number of packets.
   * - ``SleepWorth``
     - 0.2
     - The share by which an exchange's utility rises if it ends the service period, so that the group's other members can sleep through the exchange.

TwtAllocator
~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``EnforceBudget``
     - true
     - Keep each station within 2% of its average power budget in any run of 5 s or more. If false, follow the paper, whose guarantee holds only as the run's length tends to infinity.

TwtApPolicy
~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Interval``
     - 0 ms
     - Time between the policy's decisions. With 0, a policy of your own decides once a second, and the built-in ones do not regroup.

TwtApplication
~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Traffic``
     -
     - The TwtTraffic that says when bursts of packets are sent, and their sizes.
   * - ``Remote``
     - 00-00-00
     - Socket address of the sink.
   * - ``Protocol``
     - ns3::UdpSocketFactory
     - Name of a datagram socket factory.
   * - ``Flow``
     - 0
     - The index of this flow among its station's flows, from 0. Flows with different indices can share a random stream.
   * - ``HoldTime``
     - 0 ms
     - How long a burst waits for later ones, to be sent with them in one waking of the radio. The wait counts against the burst's deadline.
   * - ``Burst``
     - *trace source*
     - A burst is created: the tag of its packets, and how many there are.
   * - ``Tx``
     - *trace source*
     - A packet goes to the socket.

TwtBernoulliTraffic
~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Batch``
     - 10
     - Number of packets in a batch.
   * - ``Probability``
     - 0.7
     - Probability that a batch arrives in each Period.
   * - ``Period``
     - 1 ms
     - Time between chances of a batch; the paper uses one block.
   * - ``Deadline``
     - 10 ms
     - Time from a batch's creation within which its packets must arrive to be timely.
   * - ``PacketSize``
     - 500
     - Payload of a packet, in bytes.

TwtBurstDropper
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Drop``
     - *trace source*
     - A packet is dropped because its burst can no longer meet its deadline.

TwtCbrTraffic
~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Bytes``
     - 3000
     - Size of a burst, in bytes.
   * - ``Period``
     - 150 ms
     - Time between bursts.
   * - ``Deadline``
     - 150 ms
     - Time from a burst's creation within which its packets must arrive to be timely.
   * - ``PacketSize``
     - 1500
     - Payload of a full packet, in bytes.

TwtDeviceModel
~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Waking``
     - *trace source*
     - The radio starts to wake; its PHY sleeps until the waking is complete.
   * - ``Overhearing``
     - *trace source*
     - The radio has received the preamble of a PPDU for other devices: the time at which that PPDU will end.

TwtDppAllocator
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``V``
     - 10000
     - The parameter V of drift-plus-penalty (DPP) scheduling: a larger V favours weighted throughput over short queues.

TwtExhaustiveGrouping
~~~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``MaxEvaluations``
     - 16384
     - The largest problem to take on: L groups and M stations need L * 2^M evaluations.

TwtGamingTraffic
~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Deadline``
     - 50 ms
     - Time from a packet's creation within which it must arrive to be timely.

TwtGreedyAllocator
~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``BufferAware``
     - true
     - Rate a station on a resource unit (RU) by only the packets that the station holds. If false, rate it by all that the RU could carry.

TwtGrouping
~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Horizon``
     - 5000 ms
     - Time that is simulated to evaluate each candidate group. It is raised to cover ten periods of every group.
   * - ``Threads``
     - 0
     - Number of threads that evaluate candidate groups; 0 for one on each core. The plan does not depend on it.

TwtGroupingPolicy
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Grouping``
     - ns3::TwtGreedyGrouping
     - Type and attributes of the TwtGrouping, which assigns stations to groups.
   * - ``MeasuredTraffic``
     - false
     - Regroup for the traffic that buffer reports have shown since the last decision, instead of the traffic that stations declared.

TwtIndividualPolicy
~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``WakeInterval``
     - 102.4 ms
     - Time from the start of one service period to the next.
   * - ``WakeDuration``
     - 4.096 ms
     - Length of a service period.
   * - ``Trigger``
     - true
     - The station sends when the AP triggers it. If false, it contends in its service periods, which overlap those of others once the AP has no more room.
   * - ``Announced``
     - false
     - Announced TWT: the AP sends the station nothing in a service period until it has heard the station.

TwtLegacyAp
~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Drop``
     - *trace source*
     - A packet for a station in power save expires at the AP, or finds the buffer full.

TwtOnOffTraffic
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Rate``
     - 1000000bps
     - Data rate of the payload while the source is on.
   * - ``OnTime``
     - 1000 ms
     - Mean time for which the source stays on.
   * - ``OffTime``
     - 1000 ms
     - Mean time for which the source stays off.
   * - ``Deadline``
     - 100 ms
     - Time from a packet's creation within which it must arrive to be timely.
   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.

TwtPlanningPolicy
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Planner``
     - ns3::TwtSchedulePlanner
     - Type and attributes of the TwtSchedulePlanner, which chooses the groups and their times.

TwtRequestTraffic
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``ReplyBytes``
     - 1500
     - Size of the reply to each request, in bytes.

TwtSaturatedTraffic
~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.
   * - ``Backlog``
     - 128
     - Number of packets that the source keeps queued or in flight. The default fills two Block Ack windows.

TwtSchedulePlanner
~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Horizon``
     - 4000 ms
     - Time that a full trial of a candidate schedule simulates. It is raised for few stations, lowered for many, and made to cover ten periods of every group.
   * - ``MaxAwake``
     - 1
     - The largest share of the time that any station is awake, beacons and waking included.
   * - ``SleepWorth``
     - 0.07
     - How much sleep counts against throughput: the share of the offered packets that the planner would give up to have all stations always asleep rather than always awake.
   * - ``Restricted``
     - false
     - Plan a restricted TWT schedule for the flows with the shortest deadlines, which leaves as much airtime as it can to stations without TWT.
   * - ``Individual``
     - true
     - In the packet engine, give the stations individual agreements in place of groups where those do better.
   * - ``Threads``
     - 0
     - Number of threads that try candidate schedules; 0 for one on each core. The plan does not depend on it.

TwtSchedulerManager
~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``StartTime``
     - 1000 ms
     - The time from which the groups' offsets and the power budgets count, rounded up to 1024 us.
   * - ``TriggerEarly``
     - true
     - Serve a group's members from when they join, and start their power budgets afresh at the StartTime. If false, no trigger is sent before the StartTime.
   * - ``Stagger``
     - false
     - Delay the groups until their periods are clear of those of APs in range that were set up earlier. Groups that the Planner chooses are always delayed so.
   * - ``PrintNotes``
     - true
     - Print notes on the standard error stream: those on the set-up at the start, and those of Audit() at Simulator::Destroy().
   * - ``Block``
     - 1 ms
     - Length of a block: the time between Basic Trigger frames in a service period.
   * - ``RuTones``
     - 52
     - Size of the OFDMA resource units (RUs), in tones (subcarriers): 26, 52, 106, 242, 484, 996 or 1992.
   * - ``Allocator``
     - ns3::TwtAllocator
     - Type and attributes of each group's TwtAllocator, which gives out resource units and powers. The default stands for TwtDppAllocator (drift-plus-penalty), or for TwtAdaptiveAllocator if a station has declared no traffic and Block and RuTones are at their defaults.
   * - ``Policy``
     - ns3::TwtApPolicy
     - Type and attributes of the TwtApPolicy, which decides the AP's schedule. The default stands for TwtGroupingPolicy, or with AutoGroups for TwtPlanningPolicy.
   * - ``Grouping``
     - ns3::TwtGreedyGrouping
     - Type and attributes of the TwtGrouping, which assigns stations to groups.
   * - ``Broadcast``
     - true
     - Run broadcast TWT groups. If false, the AP makes only individual agreements.
   * - ``AutoGroups``
     - false
     - Let the Planner choose the groups, and their first members.
   * - ``Planner``
     - ns3::TwtSchedulePlanner
     - Type and attributes of the TwtSchedulePlanner, which chooses the groups under AutoGroups.
   * - ``ReplanInterval``
     - 0 ms
     - Sets the Interval of the Policy, which is the time between its decisions. The built-in policies then call Replan() this often, from the StartTime.
   * - ``MeasuredTraffic``
     - false
     - Replan for the traffic that buffer reports have shown since the last plan, instead of the traffic that stations declared.
   * - ``MeasuredChannel``
     - false
     - Allocate by the channel gains that the AP has measured, not by the true ones.
   * - ``RayleighCoherence``
     - 0 ms
     - How long a Rayleigh fade of a resource unit lasts, rounded up to whole blocks; 0 for no such fading.
   * - ``RicianK``
     - 0
     - The Rician K-factor of the fading: the power of the direct path over that of the scattered paths, as a ratio (not in dB).
   * - ``Doppler``
     - 0
     - The largest Doppler shift of the fades in Hz, in place of a RayleighCoherence.
   * - ``CoherenceBandwidth``
     - 0
     - The frequency separation at which the powers of fades have a correlation of 0.5, in Hz; 0 for resource units that fade independently.
   * - ``EarlyEnd``
     - true
     - End a service period early for members that have nothing left, by the bits More TF (more Trigger frames) and EOSP (end of service period).
   * - ``HoldLimit``
     - 10240
     - The most downlink frames to hold for a sleeping station. Held frames bypass the limit of the queue disc, so the default is as many as the queue disc would hold.
   * - ``ConstantRate``
     - true
     - If the AP has a ConstantRateWifiManager, give all data in service periods the MCS of its DataMode. If false, the allocator chooses.
   * - ``ControlRate``
     - 24
     - Rate of triggers and their BlockAcks, in Mb/s: 6, 12 or 24.
   * - ``MaxErrorRate``
     - 0.01
     - Share of MPDUs that may be lost at the lowest SNR at which an MCS is used.
   * - ``MinPower``
     - -10
     - The stations' least transmit power, in dBm. Their power levels run in steps of 1 dB from their TxPowerEnd down to this power.
   * - ``Accepted``
     - *trace source*
     - The AP begins to serve an agreement: the station, and the Broadcast TWT ID or flow identifier.
   * - ``Ended``
     - *trace source*
     - The AP stops serving a station's TWT agreement.
   * - ``Note``
     - *trace source*
     - The AP has a note: a text on something that limits the results, with the remedy. Each note comes once.
   * - ``RestrictedPeriod``
     - *trace source*
     - A restricted period has ended: how late it began, and how long it kept other stations from transmitting.
   * - ``Staggered``
     - *trace source*
     - The AP has moved its groups clear of those in a neighbour's beacons: the delay now added to their offsets.
   * - ``FlowsDeclared``
     - *trace source*
     - The AP has accepted the flows that a station declared in a Stream Classification Service (SCS) Request.
   * - ``Allocation``
     - *trace source*
     - The allocator gives a station an uplink resource unit (RU) and a transmit power.
   * - ``DownlinkAllocation``
     - *trace source*
     - The allocator gives a station a resource unit (RU) in a downlink multi-user (HE MU) PPDU.
   * - ``Drop``
     - *trace source*
     - A packet that was held for a station is dropped, and why.
   * - ``Trigger``
     - *trace source*
     - A Basic Trigger or a poll is about to be sent.

TwtSink
~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Local``
     - 00-00-00
     - Socket address to listen on.
   * - ``Protocol``
     - ns3::UdpSocketFactory
     - Name of a datagram socket factory.
   * - ``Timely``
     - *trace source*
     - A packet arrives by its deadline.
   * - ``Late``
     - *trace source*
     - A packet arrives after its deadline.

TwtStationManager
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Policy``
     - ns3::TwtBroadcastPolicy
     - Type and attributes of the TwtStationPolicy, which decides what agreements the station asks for.
   * - ``BufferSize``
     - 500
     - The most packets that the station's buffer holds; one more drops the oldest.
   * - ``MaxPacketSize``
     - 2268
     - The largest UDP payload, in bytes, that the station may be given. A larger packet stops the run.
   * - ``Latency``
     - 0 ms
     - The longest that a packet without a deadline should wait, in either direction. With 0, its access category decides.
   * - ``ReadDeadlines``
     - true
     - Whether the station and its AP know each packet's deadline from its tag. If not, they take the Latency as the deadline.
   * - ``DropBursts``
     - false
     - Under planned individual agreements, give up a burst that can no longer be on time as a whole, or that has not begun by the end of its period.
   * - ``SetupTimeout``
     - 100 ms
     - How long to wait for a TWT Setup response before asking again.
   * - ``SetupTries``
     - 5
     - How many requests, or Teardown frames, may go unanswered before the station gives up.
   * - ``SetupPause``
     - 1000 ms
     - How long the station waits after giving up on a TWT Setup before it asks again.
   * - ``ListenInterval``
     - 1
     - The number of beacon intervals between the beacons that the station wakes for.
   * - ``SkipSignals``
     - true
     - To speed up the simulation, do not deliver to the PHY the signals that it would sleep through or filter out. The PHY then reports no drops of them.
   * - ``SkipPeriods``
     - false
     - In a group with announced TWT, sleep through service periods whenever there is nothing to send, except for one period a second. If this attribute is not set, a station does so if it has declared uplink bursts and nothing else.
   * - ``WakeLead``
     - 0.01 ms
     - How long before a service period or a beacon the PHY wakes.
   * - ``BeaconTimeout``
     - 10 ms
     - How long to stay awake for a beacon that is late.
   * - ``Joined``
     - *trace source*
     - An agreement begins or resumes: its Broadcast TWT ID or flow identifier, and its periods.
   * - ``Left``
     - *trace source*
     - A TWT agreement ends, or is suspended.
   * - ``SetupFailed``
     - *trace source*
     - A TWT Setup request fails: whether the AP refused it, or never answered.
   * - ``FlowsDeclared``
     - *trace source*
     - A Stream Classification Service (SCS) dialog ends: whether the AP has accepted the flows that the station declared.
   * - ``Drop``
     - *trace source*
     - A packet expires or is pushed out of the buffer.

TwtStationPolicy
~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Interval``
     - 1000 ms
     - Time between the policy's decisions; 0 for none. The built-in policies decide only at the start.

TwtTcpTraffic
~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Window``
     - 4194304
     - Size of the sender's and of the receiver's TCP buffer, in bytes. The default is Linux's largest for sending.

TwtTgaxPropagationLossModel
~~~~~~~~~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Frequency``
     - 5.18e+09
     - The centre frequency of the channel, in Hz.
   * - ``Breakpoint``
     - 5
     - The distance up to which the path loss is that of free space, in metres.
   * - ``WallLoss``
     - 5
     - The loss through each wall that has no loss of its own, in dB.

TwtTraceTraffic
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Deadline``
     - 30 ms
     - Time from a burst's creation within which its packets must arrive to be timely.
   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.
   * - ``OwnSizes``
     - false
     - Each burst is one packet of its own size, in place of padded packets of the PacketSize.

TwtTraffic
~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Downlink``
     - false
     - The flow goes from the AP to the station. If false, it goes from the station to the AP.
   * - ``UserPriority``
     - 0
     - The 802.11 user priority of the packets, which selects their access category: 1 and 2 are AC_BK, 0 and 3 AC_BE, 4 and 5 AC_VI, and 6 and 7 AC_VO.

TwtVideoTraffic
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Rate``
     - 12000000bps
     - Mean data rate of the video frames, before their last packets are padded.
   * - ``FrameRate``
     - 30
     - Number of video frames a second.
   * - ``Shape``
     - 0.8099
     - Shape of the Weibull distribution of frame sizes.
   * - ``Deadline``
     - 30 ms
     - Time from a video frame's creation within which its packets must arrive to be timely.
   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.

TwtVoipTraffic
~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Deadline``
     - 50 ms
     - Time from a packet's creation within which it must arrive to be timely.
