# SPDX-License-Identifier: GPL-2.0-only
"""The Gymnasium environment."""

import gc
import itertools
import os
import signal
import subprocess
import sys
import tempfile
import time
import unittest
import warnings
from pathlib import Path

import gymnasium
import numpy as np
from gymnasium.utils.env_checker import check_env, data_equivalence

import ns3_twt
from ns3_twt import Agreement, Network, Periods, Reward, Schedule, Station
from ns3_twt.actions import Groups, Individual

BUILD = Path(os.environ["TWT_BUILD_DIR"], "release")
HOME = [BUILD / "twt-home", "--seconds=1", "--download=100000"]
STUDY = BUILD / "twt-stock-study"
ENGINES = ("slotted", "packet")
SCENARIO = {
    "duration": "2s", "device": "tgax", "radio": {"maxPower": "15dBm"},
    "channel": {"model": "fixed"}, "allocator": {"type": "adaptive"},
    "groups": [{"interval": "20.48ms", "duration": "4ms"}],
    "stations": [
        {"count": 3, "weight": 2, "traffic": {"type": "cbr", "bytes": 3000, "period": "50ms",
                                              "deadline": "400ms"}},
        {"device": "esp32-c6", "traffic": {"type": "poisson", "bytes": 200, "period": "30ms",
                                           "deadline": "400ms", "direction": "downlink"}}]}


def make(**arguments):
    return gymnasium.make("ns3_twt:Twt-v0", **{
        **({} if "program" in arguments else {"scenario": SCENARIO}), **arguments})


def play(env, seed=1, choose=None):
    """The steps of an episode, by default with random actions."""
    env.action_space.seed(seed)
    env.reset(seed=seed)
    steps = []
    while not steps or not steps[-1][3]:
        steps.append(env.step(choose(len(steps)) if choose else env.action_space.sample()))
    return steps


def add_up(steps, side, key):
    return sum(info[side][key] for *_, info in steps)


def list_children(parent=None):
    """The processes of a parent that have not been waited for, zombies included."""
    children = []
    for stat in Path("/proc").glob("[0-9]*/stat"):
        try:
            if int(stat.read_text().rpartition(")")[2].split()[1]) == (parent or os.getpid()):
                children.append(int(stat.parent.name))
        except OSError:
            pass
    return children


class Listed:
    """An action of the user's own: a place in a list of schedules."""

    def __init__(self, *schedules):
        self.schedules = schedules

    def make_space(self, network):
        return gymnasium.spaces.Discrete(len(self.schedules))

    def __call__(self, action):
        return self.schedules[action]


class EnvTest(unittest.TestCase):
    def tearDown(self):
        gc.collect()
        self.assertEqual(list_children(), [])

    def test_it_passes_gymnasiums_checks(self):
        for arguments in ({}, {"engine": "packet", "action": "individual"},
                          {"observation": "oracle"}, {"program": HOME}):
            with self.subTest(arguments), warnings.catch_warnings():
                warnings.simplefilter("error")
                check_env(make(**arguments).unwrapped)

    def test_a_seed_repeats(self):
        for engine in ENGINES:
            env = make(engine=engine, settings={"duration": "1s"})
            first, again, other = play(env, 1), play(env, 1), play(env, 2)
            self.assertTrue(data_equivalence(tuple(first), tuple(again), exact=True))
            self.assertNotEqual([step[1] for step in first], [step[1] for step in other])

    def test_steps_add_up_to_the_results(self):
        reward = Reward(timely=1, delay=2, age=3, energy=4)
        for engine, action in itertools.product(ENGINES, ("groups", "individual")):
            with self.subTest(engine=engine, action=action):
                steps = play(make(engine=engine, action=action, reward=reward, trace=True))
                results = steps[-1][4]["results"]
                stations, packets = results.stations, results.packets
                self.assertEqual(len(steps), 10)
                np.testing.assert_equal(add_up(steps, "oracle", "timely"), stations["timely"])
                np.testing.assert_allclose(add_up(steps, "oracle", "energy_j"),
                                           stations["energy_j"])
                np.testing.assert_allclose(add_up(steps, "oracle", "awake_fraction") / 10,
                                           stations["awake_fraction"])
                np.testing.assert_allclose(add_up(steps, "ap", "uplink_packets")[:3],
                                           (stations["timely"] + stations["late"])[:3], atol=2)
                self.assertTrue((stations["timely"] > 0.5 * stations["generated"]).all())
                arrived = np.isin(packets["outcome"], ("timely", "late"))
                # The age on a grid of times, from the trace
                grid, age = np.arange(0.0005, 2, 0.001), 0
                for station in stations["id"]:
                    own = arrived & (packets["station"] == station)
                    seen = packets["outcome_s"][own] <= grid[:, None]
                    age += (grid - (seen * packets["created_s"][own]).max(axis=1)).mean() / 4
                self.assertAlmostEqual(
                    sum(step[1] for step in steps),
                    stations["timely"] @ [2, 2, 2, 1] - 4 * stations["energy_j"].sum() - 30 * age
                    - 2 * (packets["outcome_s"] - packets["created_s"])[arrived].sum(), delta=0.02)

    def test_keeping_the_schedule_is_a_plain_run(self):
        for engine in ENGINES:
            ours = play(make(engine=engine, action="keep"), 3)[-1][4]["results"].stations
            plain = ns3_twt.run(SCENARIO, engine=engine, seed=3).stations
            np.testing.assert_equal(ours["generated"], plain["generated"])
            np.testing.assert_allclose(ours["timely"], plain["timely"], atol=2)
            # The phase of the beacons differs, which decides whether an ESP32 sleeps near them.
            np.testing.assert_allclose(ours["energy_j"][:3], plain["energy_j"][:3], rtol=0.08)

    def test_a_schedule_takes_effect_in_both_engines(self):
        groups = Schedule([Periods(0, 40960, 4096), Periods(8192, 81920, 4096)],
                          [[0], [0], [1], [1]])
        own = Schedule(agreements=[[Agreement(Periods(5120 * i, 51200, 2048), trigger=i == 0)]
                                   for i in range(4)])
        for engine in ENGINES:
            steps = play(make(engine=engine, action=Listed(groups, own), step=0.5),
                         choose=lambda step: step // 2)
            infos = [step[4] for step in steps]
            np.testing.assert_allclose(infos[1]["ap"]["interval_s"], [0.04096] * 2 + [0.08192] * 2)
            np.testing.assert_allclose(infos[3]["ap"]["interval_s"], 0.0512)
            # A station without triggers is up for 1 ms of waking and its 2 ms in each 51.2, and
            # for ten beacons a second.
            self.assertTrue(0.055 < infos[3]["oracle"]["awake_fraction"][1] < 0.08)
            stations = infos[3]["results"].stations
            np.testing.assert_equal(stations["timely"] + stations["queued"], stations["generated"])
            self.assertTrue(np.isnan(stations["group"]).all())

    def test_a_narrow_station_has_the_rates_of_the_agreement_that_it_is_given(self):
        terms = {"interval": "20.48ms", "duration": "4.096ms", "offset": "0ms"}
        flood = {"type": "cbr", "bytes": 150000, "period": "10ms", "deadline": "100ms"}
        member, own = ({**SCENARIO, "radio": {"band": "5GHz", "width": "80MHz"}, "groups": [terms],
                        "stations": [{"width": "20MHz", "traffic": flood, **more}]}
                       for more in ({}, {"agreements": [{**terms, "trigger": False}]}))
        periods = Periods(0, 20480, 4096)
        for plain, other, schedule in (
                (member, own, Schedule([periods], [[0]])),
                (own, member, Schedule(agreements=[[Agreement(periods, trigger=False)]]))):
            results = play(make(scenario=other, action=Listed(schedule)))[-1][4]["results"]
            np.testing.assert_allclose(
                results.stations["timely"],
                ns3_twt.run(plain, engine="slotted", seed=1).stations["timely"], rtol=0.03)
            self.assertEqual("streams do not allow" in str(results.summary["notes"]),
                             plain is member)

    def test_the_battery_life_of_the_default_radio_has_its_note_in_both_engines(self):
        scenario = {key: value for key, value in SCENARIO.items() if key != "device"}
        scenario["stations"] = [{**SCENARIO["stations"][0], "battery": "220mAh"}]
        for engine in ENGINES:
            results = play(make(scenario=scenario, engine=engine, action="keep"))[-1][4]["results"]
            self.assertIn("default radio", str(results.notes), engine)

    def test_a_program_follows_its_agent(self):
        env = make(program=HOME, action=Individual(intervals=1, shortest="20.48ms"))
        self.assertEqual([station.twt for station in env.unwrapped.network.stations],
                         [True] * 5 + [False])
        info = play(env)[-1][4]
        np.testing.assert_allclose(info["ap"]["interval_s"], [0.02048] * 5 + [0])
        self.assertEqual(info["results"].stations["lost"].sum(), 0)
        with self.assertRaisesRegex(ns3_twt.InputError, "Yans"):
            make(program=STUDY, action="groups")
        self.assertEqual(make(program=STUDY).action_space.shape, (4,))

    def test_every_action_is_a_schedule_that_the_devices_take(self):
        stations = [Station("", True, 1, *limits)
                    for limits in [(0, 0, 0), (0, 10000, 830), (3000, 0, 12000)] * 7]
        for action in (Groups(), Groups(28), Individual(), Individual(trigger=True, intervals=4)):
            space = action.make_space(Network(tuple(stations), True, 1256))
            space.seed(1)
            for choice in [0 * space.nvec, space.nvec - 1, *(space.sample() for _ in range(100))]:
                schedule = action(choice)
                own = ([schedule.groups[group] for group, in schedule.memberships]
                       or [agreement.periods for agreement, in schedule.agreements])
                busy = np.zeros(max(periods.interval_us for periods in own) // 256, int)
                for offset, interval, duration in schedule.groups or own:
                    busy += (256 * np.arange(len(busy)) - offset) % interval < duration
                self.assertEqual(busy.max(), 1)
                for station, (_, interval, duration) in zip(stations, own, strict=True):
                    self.assertGreaterEqual(duration, station.min_duration_us)
                    self.assertGreater(interval - duration, station.min_sleep_us or -1)
                    self.assertGreater(interval, station.wake_time_us)

    def test_vectors_of_environments_match_single_ones(self):
        single = [play(make(step="1s"), seed, lambda _: np.ones(12, int))[0][1] for seed in (5, 6)]
        for mode in ("sync", "async"):
            out = Path(self.enterContext(tempfile.TemporaryDirectory()))
            envs = gymnasium.make_vec("ns3_twt:Twt-v0", 2, mode, scenario=SCENARIO, step="1s",
                                      out=out)
            envs.reset(seed=5)
            steps = [envs.step(np.ones((2, 12), int)) for _ in range(4)]
            envs.close()
            self.assertEqual(steps[0][1].tolist(), single)
            self.assertEqual(ns3_twt.load(out / "seed-6").summary["scenario"]["seed"], 6)
            self.assertEqual([step[3].all() for step in steps], [False, True, False, False])

    def test_the_observation_and_the_reward_can_be_replaced(self):
        class Clock:
            def make_space(self, network):
                return gymnasium.spaces.Box(0, 2, (1,))

            def __call__(self, state):
                return np.float32([state.time_s])

        steps = play(make(observation=Clock(), reward=lambda state: state.elapsed_s, step=0.75))
        self.assertEqual([(step[0][0], step[1]) for step in steps],
                         [(0.75, 0.75), (1.5, 0.75), (2, 0.5)])

    def test_failures_raise_their_messages(self):
        overlapping = Schedule([Periods(0, 20480, 4096)] * 2, [[0]] * 4)
        for engine in ENGINES:
            with self.assertRaisesRegex(ns3_twt.InputError, "overlap"):
                play(make(engine=engine, action=Listed(overlapping)))
        for words, arguments in (
                ("exactly one of the groups", {"action": Listed(Schedule())}),
                ("has 4096.0;", {"action": Listed(Schedule([Periods(0, 8192, 4096.0)]))}),
                ("a list of groups", {"action": Listed(Schedule([Periods(0, 9, 1)], [0] * 4))}),
                ("return a Schedule", {"action": Listed([])}),
                ("stock access", {"settings": {"access": "edca"}}),
                ("stock access", {"settings": {"access": "edca"}, "engine": "packet"}),
                ("the step", {"step": "often"}),
                ("TwtResultsHelper", {"program": [STUDY, "--watch=0"]}),
                ("one AP with TWT", {"program": [STUDY, "--mode=stock"]}),
                ("seed_flag", {"program": [STUDY, "--ownSeed=9"]})):
            with self.subTest(words), self.assertRaisesRegex(ns3_twt.InputError, words):
                play(make(**arguments))
        with self.assertRaisesRegex(ns3_twt.SimulationError, "the study gives up"):
            play(make(program=[STUDY, "--abort=4s"]))
        env = make()
        env.reset()
        os.kill(list_children()[0], signal.SIGKILL)
        with self.assertRaisesRegex(ns3_twt.SimulationError, "signal 9"):
            env.step(env.action_space.sample())

    def test_a_simulation_ends_when_its_agent_is_killed(self):
        code = ("import gymnasium; env = gymnasium.make('ns3_twt:Twt-v0'); env.reset(); "
                "print(flush=True); input()")
        with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as agent:
            agent.stdout.readline()
            command = Path("/proc", str(list_children(agent.pid)[0]), "cmdline")
            agent.kill()
        for _ in range(600):
            try:
                if not command.read_bytes():
                    return
            except OSError:
                return
            time.sleep(0.1)
        self.fail("the simulation has outlived its agent")


if __name__ == "__main__":
    unittest.main()
