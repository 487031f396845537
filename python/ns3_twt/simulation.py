# SPDX-License-Identifier: GPL-2.0-only
"""One episode: a simulation that waits for a schedule at each step."""

import json
import socket
import struct
import weakref
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

import numpy as np

from .command import Command, check_seed
from .errors import InputError, SimulationError
from .process import Process
from .results import Results, load
from .schedule import Schedule, encode
from .state import COLUMNS, Array, Network, State, Station, make_state

#: The version of the messages; see TwtAgentLink.
PROTOCOL = 1
#: Seconds between looks at whether a program has ended without connecting.
POLL_INTERVAL = 0.05
_LENGTH = struct.Struct("=Q")


class Simulation:
    """Starts the simulation, and waits for its description. Call close() in the end."""

    def __init__(self, command: Command, step_us: int, seed: int | None,
                 out: Path | None = None, trace: bool = False) -> None:
        self._process = Process()
        self._socket: socket.socket | None = None
        self._out = out or self._process.scratch / "out"
        self._last: tuple[float, Array] | None = None
        #: The files of the run, once the episode is over.
        self.results: Results | None = None
        try:
            self._connect(command, step_us, seed, trace)
            self.network = self._read_description(seed)
        except BaseException:
            self.close()
            raise

    def _connect(self, command: Command, step_us: int, seed: int | None, trace: bool) -> None:
        # A path, unlike a descriptor, gets through wrappers such as ./ns3 run.
        path = str(self._process.scratch / "agent")
        with socket.socket(socket.AF_UNIX) as listener:
            listener.bind(path)
            listener.listen(1)
            listener.settimeout(POLL_INTERVAL)
            self._process.start(command, self._out, seed, trace,
                                {"TWT_AGENT": path, "TWT_AGENT_STEP_NS": str(1000 * step_us)})
            while self._socket is None:
                with suppress(socket.timeout):
                    self._socket = listener.accept()[0]
                if self._socket is None and self._process.has_ended():
                    self._fail("the program ended without contacting its agent; give it a "
                               "TwtResultsHelper, and call its Install() before the run")
        self._socket.setblocking(True)
        weakref.finalize(self, self._socket.close)

    def _read_description(self, seed: int | None) -> Network:
        description = json.loads(self._receive())
        if description["protocol"] != PROTOCOL:
            raise SimulationError("the simulation and ns3_twt are of different releases; install "
                                  "both from one checkout")
        check_seed(seed, description["seed"])
        return Network(tuple(Station(**station) for station in description["stations"]),
                       description["triggers"], description["shortest_triggered_us"])

    def _fail(self, otherwise: str) -> NoReturn:
        self._process.wait()
        raise InputError(otherwise)

    def _read(self, size: int) -> bytes:
        assert self._socket is not None
        data = b""
        while len(data) < size:
            try:
                more = self._socket.recv(size - len(data))
            except ConnectionError:
                more = b""
            if not more:
                self._fail("the program ended before its episode did; let it run beyond the start "
                           "that TwtResultsHelper::Install() was given, and call Finish()")
            data += more
        return data

    def _receive(self) -> bytes:
        return self._read(_LENGTH.unpack(self._read(_LENGTH.size))[0])

    def observe(self) -> State:
        """Waits for the next state. If that is the last, it also sets the results."""
        values = np.frombuffer(self._receive())
        time_s, now = float(values[0]), values[2:].reshape(-1, len(COLUMNS)).T
        then, before = self._last or (time_s, now)
        self._last = time_s, now
        if values[1]:
            self._process.wait()
            self.results = load(self._out)
        return make_state(self.network, time_s, time_s - then, now, before)

    def send(self, schedule: Schedule | None) -> None:
        """Lets it run for a step, under a new schedule or else the present one."""
        assert self._socket is not None
        data = b"" if schedule is None else encode(schedule, len(self.network.stations))
        try:
            self._socket.sendall(_LENGTH.pack(len(data)) + data)
        except ConnectionError:
            pass  # observe() reports why it has gone

    def close(self) -> None:
        self._process.close()
        if self._socket is not None:
            self._socket.close()
