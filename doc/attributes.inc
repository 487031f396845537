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
     - Under the objective "bursts", turn down those that cannot be completed in time. If false, all are served in order of deadline.
   * - ``V``
     - 10000
     - Weight of throughput against the queues.
   * - ``Urgency``
     - 0.1
     - The share by which a packet's utility rises as its deadline comes.
   * - ``BurstWorth``
     - 1
     - The utility of completing a burst, in packets.
   * - ``SleepWorth``
     - 0.2
     - The share by which an exchange's utility rises if it ends the period, so that the other members can sleep through it.

TwtAllocator
~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``EnforceBudget``
     - true
     - Keep each station within 2% of its average power in any run of 5 s or more. If false, follow the paper, whose guarantee holds only in the limit.

TwtApPolicy
~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Interval``
     - 0 ms
     - Time between decisions. With 0, a policy of your own decides once a second, and the built-in ones do not regroup.

TwtApplication
~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Traffic``
     -
     - The source of bursts.
   * - ``Remote``
     - 00-00-00
     - Socket address of the sink.
   * - ``Protocol``
     - ns3::UdpSocketFactory
     - Name of a datagram socket factory.
   * - ``Flow``
     - 0
     - Its place among its station's flows, from 0. Flows that differ in it can share a random stream.
   * - ``HoldTime``
     - 0 ms
     - How long a burst waits for later ones, to be sent with them in one waking of the radio. Its deadline runs meanwhile.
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
     - Packets in a batch.
   * - ``Probability``
     - 0.7
     - Chance of a batch in a period.
   * - ``Period``
     - 1 ms
     - Time between trials; the paper uses one block.
   * - ``Deadline``
     - 10 ms
     - How long a batch is of use.
   * - ``PacketSize``
     - 500
     - Payload of a packet, in bytes.

TwtBurstDropper
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Drop``
     - *trace source*
     - A packet is dropped.

TwtCbrTraffic
~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Bytes``
     - 3000
     - Size of a burst.
   * - ``Period``
     - 150 ms
     - Time between bursts.
   * - ``Deadline``
     - 150 ms
     - How long a burst is of use.
   * - ``PacketSize``
     - 1500
     - Payload of a full packet, in bytes.

TwtDeviceModel
~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Waking``
     - *trace source*
     - The radio starts to wake; its PHY sleeps until it is up.
   * - ``Overhearing``
     - *trace source*
     - The preamble of a PPDU for others has ended: the time at which the PPDU will.

TwtDppAllocator
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``V``
     - 10000
     - Weight of throughput against the queues.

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
     - How long a packet is of use.

TwtGreedyAllocator
~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``BufferAware``
     - true
     - Count only packets that the station holds. If false, count what the RU could carry.

TwtGrouping
~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Horizon``
     - 5000 ms
     - Time that each evaluation simulates. It is raised to cover ten periods of every group.
   * - ``Threads``
     - 0
     - For the evaluations; 0 for one on each core. The plan does not depend on it.

TwtGroupingPolicy
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Grouping``
     - ns3::TwtGreedyGrouping
     - Type and attributes of the TwtGrouping.
   * - ``MeasuredTraffic``
     - false
     - Regroup for the traffic that buffer reports have shown since the last time, not for that declared.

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
     - Send when triggered. If false, the station contends in its periods, which overlap others once the AP has no more room.
   * - ``Announced``
     - false
     - The AP sends nothing in a period until it has heard the station.

TwtLegacyAp
~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Drop``
     - *trace source*
     - A packet expires, or finds no room.

TwtOnOffTraffic
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Rate``
     - 1000000bps
     - Of the payload, while the source is on.
   * - ``OnTime``
     - 1000 ms
     - Mean length of the state on.
   * - ``OffTime``
     - 1000 ms
     - Mean length of the state off.
   * - ``Deadline``
     - 100 ms
     - How long a packet is of use.
   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.

TwtPlanningPolicy
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Planner``
     - ns3::TwtSchedulePlanner
     - Type and attributes of the TwtSchedulePlanner.

TwtRequestTraffic
~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``ReplyBytes``
     - 1500
     - Size of the reply to each request.

TwtSaturatedTraffic
~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.
   * - ``Backlog``
     - 128
     - Packets that are under way at a time. The default fills two Block Ack windows.

TwtSchedulePlanner
~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Horizon``
     - 4000 ms
     - Time that a full trial simulates. It is raised for few stations, lowered for many, and made to cover ten periods of every group.
   * - ``MaxAwake``
     - 1
     - The largest share of the time that any station is awake, beacons and waking included.
   * - ``SleepWorth``
     - 0.07
     - The share of the offered packets that it is worth for all stations to sleep, rather than be awake, all the time.
   * - ``Restricted``
     - false
     - Plan a restricted TWT schedule for the flows with the shortest deadlines, which leaves as much air as it can to stations without TWT.
   * - ``Individual``
     - true
     - On the air, give the stations individual agreements in place of groups where those do better.
   * - ``Threads``
     - 0
     - For the trials; 0 for one on each core. The plan does not depend on it.

TwtSchedulerManager
~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``StartTime``
     - 1000 ms
     - The time from which the groups' offsets and the power budgets count, rounded up to 1024 us.
   * - ``TriggerEarly``
     - true
     - Serve members from when they join, and start their power budgets afresh at the StartTime. If false, no trigger is sent before it.
   * - ``Stagger``
     - false
     - Delay the groups until their periods are clear of those of APs in range that were set up earlier. Planned groups always are.
   * - ``PrintNotes``
     - true
     - Print notes on the standard error stream: those on the set-up at the start, and those of Audit() at Simulator::Destroy().
   * - ``Block``
     - 1 ms
     - Time between Basic Triggers in a service period.
   * - ``RuTones``
     - 52
     - Size of the resource units: 26, 52, 106, 242, 484, 996 or 1992.
   * - ``Allocator``
     - ns3::TwtAllocator
     - Type and attributes of each group's TwtAllocator. That type itself stands for TwtDppAllocator, or for TwtAdaptiveAllocator if a station has declared no traffic and Block and RuTones are at their defaults.
   * - ``Policy``
     - ns3::TwtApPolicy
     - Type and attributes of the TwtApPolicy. That type itself stands for TwtGroupingPolicy, or with AutoGroups for TwtPlanningPolicy.
   * - ``Grouping``
     - ns3::TwtGreedyGrouping
     - Type and attributes of the TwtGrouping.
   * - ``Broadcast``
     - true
     - Run broadcast groups. If false, the AP makes only individual agreements.
   * - ``AutoGroups``
     - false
     - Let the Planner choose the groups, and their first members.
   * - ``Planner``
     - ns3::TwtSchedulePlanner
     - Type and attributes of the TwtSchedulePlanner.
   * - ``ReplanInterval``
     - 0 ms
     - The policy's Interval. The built-in policies then call Replan() this often, from the StartTime.
   * - ``MeasuredTraffic``
     - false
     - Replan for the traffic that buffer reports have shown since the last time, not for that declared.
   * - ``MeasuredChannel``
     - false
     - Allocate by the gains that the AP has measured, not by the true ones.
   * - ``RayleighCoherence``
     - 0 ms
     - How long a Rayleigh fade of an RU lasts, rounded up to blocks; 0 for no such fading.
   * - ``RicianK``
     - 0
     - The power of the fades' direct path over that of the scattered ones, as a ratio.
   * - ``Doppler``
     - 0
     - The largest Doppler shift of the fades in Hz, in place of a RayleighCoherence.
   * - ``CoherenceBandwidth``
     - 0
     - The Hz at which the powers of fades correlate by a half; 0 for independent RUs.
   * - ``EarlyEnd``
     - true
     - End a service period early for members that have nothing left, with More TF and EOSP.
   * - ``HoldLimit``
     - 10240
     - The most downlink frames to hold for a sleeping station. They leave the queue disc empty, so the default is as many as that would hold.
   * - ``ConstantRate``
     - true
     - If the AP has a ConstantRateWifiManager, give all data in service periods the MCS of its DataMode. If false, the allocator chooses.
   * - ``ControlRate``
     - 24
     - Rate of triggers and their BlockAcks, in Mb/s: 6, 12 or 24.
   * - ``MaxErrorRate``
     - 0.01
     - Share of MPDUs that may be lost at the least SNR for an MCS.
   * - ``MinPower``
     - -10
     - The stations' least transmit power, in dBm. They get steps of 1 dB from their TxPowerEnd down to it.
   * - ``Accepted``
     - *trace source*
     - The AP begins to serve an agreement: the station, and the Broadcast TWT ID or flow identifier.
   * - ``Ended``
     - *trace source*
     - The AP stops serving an agreement.
   * - ``Note``
     - *trace source*
     - Something that limits the results, with the remedy. Each comes once.
   * - ``RestrictedPeriod``
     - *trace source*
     - A restricted period has ended: how late it began, and how long it kept others off the air.
   * - ``Staggered``
     - *trace source*
     - The groups have moved clear of those in a neighbour's beacons: the delay that their offsets now have.
   * - ``FlowsDeclared``
     - *trace source*
     - The AP has taken the flows of a station's SCS Request.
   * - ``Allocation``
     - *trace source*
     - The allocator gives a station an RU and a power.
   * - ``DownlinkAllocation``
     - *trace source*
     - The allocator gives a station an RU in an HE MU PPDU.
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
     - Type and attributes of the TwtStationPolicy.
   * - ``BufferSize``
     - 500
     - Packets that the station holds; one more drops the oldest.
   * - ``MaxPacketSize``
     - 2268
     - The largest UDP payload, in bytes, that the station may be given. A larger packet stops the run.
   * - ``Latency``
     - 0 ms
     - The longest that a packet without a deadline should wait, in either direction. With 0, its access category decides.
   * - ``ReadDeadlines``
     - true
     - Whether the station and its AP know each packet's deadline from its tag. If not, the Latency stands for it.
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
     - How long after giving up it starts to ask again.
   * - ``ListenInterval``
     - 1
     - The station wakes for one beacon in so many.
   * - ``SkipSignals``
     - true
     - Spare the PHY the signals that it would sleep through or filter out, for speed. It then reports no drops of them.
   * - ``SkipPeriods``
     - false
     - In an announced group, sleep whenever there is nothing to send, but for one period a second. Unless this is set, a station does so if it has declared uplink bursts and nothing else.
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
     - An agreement ends, or is suspended.
   * - ``SetupFailed``
     - *trace source*
     - A request comes to nothing: whether the AP refused it, or never answered.
   * - ``FlowsDeclared``
     - *trace source*
     - An SCS dialog ends: whether the AP has taken the flows.
   * - ``Drop``
     - *trace source*
     - A packet expires or is pushed out of the buffer.

TwtStationPolicy
~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Interval``
     - 1000 ms
     - Time between decisions; 0 for none. The built-in policies decide only at the start.

TwtTcpTraffic
~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Window``
     - 4194304
     - The bytes of the sender's and the receiver's buffers. The default is Linux's largest for sending.

TwtTgaxPropagationLossModel
~~~~~~~~~~~~~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Frequency``
     - 5.18e+09
     - The centre of the channel, in Hz.
   * - ``Breakpoint``
     - 5
     - The metres up to which the loss is that of free space.
   * - ``WallLoss``
     - 5
     - The dB of each wall that has no loss of its own.

TwtTraceTraffic
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Deadline``
     - 30 ms
     - How long a burst is of use.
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
     - The flow goes from the AP to the station.
   * - ``UserPriority``
     - 0
     - Of the packets: 1 and 2 are AC_BK, 0 and 3 AC_BE, 4 and 5 AC_VI, and 6 and 7 AC_VO.

TwtVideoTraffic
~~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Rate``
     - 12000000bps
     - Mean rate of the frames, before their last packets are padded.
   * - ``FrameRate``
     - 30
     - Frames a second.
   * - ``Shape``
     - 0.8099
     - Shape of the Weibull distribution of frame sizes.
   * - ``Deadline``
     - 30 ms
     - How long a frame is of use.
   * - ``PacketSize``
     - 1500
     - Payload of a packet, in bytes.

TwtVoipTraffic
~~~~~~~~~~~~~~

.. list-table::
   :widths: 25 20 55

   * - ``Deadline``
     - 50 ms
     - How long a packet is of use.
