# SPDX-License-Identifier: GPL-2.0-only
# For ns-3's test.py: (command, whether to run it, whether to run it under valgrind).

cpp_examples = [
    ("twt-slotted", "True", "True"),
    ("twt-minimal", "True", "True"),
    ("twt-paper --duration=1s", "True", "False"),
    ("twt-paper --slotted", "True", "True"),
    ("twt-custom-allocator", "True", "False"),
    ("twt-life-cycle", "True", "True"),
    ("twt-sensors", "True", "False"),
    ("twt-two-way", "True", "False"),
    ("twt-adaptive", "True", "False"),
    ("twt-duty-cycle --duration=4s", "True", "False"),
    ("twt-short-periods --packets=200", "True", "False"),
    ("twt-tutorial", "True", "False"),
    ("twt-home --seconds=2", "True", "False"),
    ("twt-controller", "True", "False"),
    ("twt-ap-policy", "True", "False"),
    ("twt-station-policy", "True", "False"),
]

python_examples = []
