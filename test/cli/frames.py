# SPDX-License-Identifier: GPL-2.0-only
"""802.11 frames and captures, packed from the standard's layouts without the module's code."""

import struct
from typing import Iterable, Iterator

AP, OTHER_AP, A, B, ALL = (bytes.fromhex(text) for text in (
    "020000000001", "020000000002", "02000000000a", "02000000000b", "ffffffffffff"))
SUGGEST, ACCEPT, DICTATE, REJECT = 1, 4, 6, 7
RETRY, POWER_MANAGEMENT, MORE_DATA = 0x08, 0x10, 0x20  # in the second octet of Frame Control
ALL_TWT = 0x80
RADIOTAP, PLAIN = 127, 105
Record = tuple[int, bytes]  # microseconds, and what the link type holds


def management(subtype: int, sender: bytes, receiver: bytes, bssid: bytes, body: bytes) -> bytes:
    return struct.pack("<HH", subtype << 4, 0) + receiver + sender + bssid + bytes(2) + body


def beacon(tsf: int, element: bytes = b"", ap: bytes = AP, ssid: bytes = b"lab") -> bytes:
    body = struct.pack("<QHHBB", tsf, 100, 1, 0, len(ssid)) + ssid + element
    return management(8, ap, ALL, ap, body)


def association(station: bytes, aid: int, element: bytes = b"") -> bytes:
    return management(1, AP, station, AP, struct.pack("<HHH", 1, 0, 0xc000 | aid) + element)


def broadcast(number: int, start: int, interval: int, duration: int, membership: bool = False,
              command: int = ACCEPT) -> bytes:
    return struct.pack("<BBBHHBHH", 216, 10, 12 if membership else 8, 0x70 | command << 1,
                       start >> 10 & 0xffff, duration // 256, interval, 0xff00 | number << 3)


def individual(flow: int, start: int, interval: int, duration: int, implicit: bool = True,
               exponent: int = 1, command: int = ACCEPT) -> bytes:
    """Announced, and not trigger-enabled."""
    kind = (command < ACCEPT) | command << 1 | implicit << 5 | flow << 7 | exponent << 10
    return struct.pack("<BBBHQBHB", 216, 15, 0, kind, start, duration // 256,
                       interval >> exponent, 0)


def for_links(element: bytes, bitmap: int) -> bytes:
    """An individual TWT element with a Link ID Bitmap."""
    return bytes([216, element[1] + 2, element[2] | 0x40]) + element[3:] + struct.pack("<H", bitmap)


def multi_link(link: int, device: bytes = bytes.fromhex("0200000000ff")) -> bytes:
    """A Basic Multi-Link element with the Link ID Info alone."""
    return struct.pack("<BBBHB6sB", 255, 11, 107, 1 << 4, 8, device, link)


def restricted(*sets: tuple[int, int, int, int]) -> bytes:
    """Each set has its ID, its Restricted TWT Schedule Info, its start and its interval. They last
    for 2,048 us."""
    return bytes([216, 1 + 9 * len(sets), 8]) + b"".join(
        struct.pack("<HHBHH", 0x250 | ACCEPT << 1 | (place == len(sets)) << 5, start >> 10, 8,
                    interval, 0xff00 | number << 3 | info << 1)
        for place, (number, info, start, interval) in enumerate(sets, 1))


def tim(bitmap: bytes = b"\0", offset: int = 0, group: bool = False) -> bytes:
    """Of a DTIM, with a period of 3. The bitmap starts at AID 16 times the offset."""
    return bytes([5, 3 + len(bitmap), 0, 3, offset << 1 | group]) + bitmap


def setup(station: bytes, element: bytes, ap: bytes = AP) -> bytes:
    return management(13, ap, station, ap, bytes([22, 6, 1]) + element)


def teardown(sender: bytes, receiver: bytes, flow: int) -> bytes:
    return management(13, sender, receiver, AP, bytes([22, 7, flow]))


def information(flow: int, next_twt: bytes = b"", sender: bytes = A, receiver: bytes = AP) -> bytes:
    size = (0, 4, 6, 8).index(len(next_twt))
    return management(13, sender, receiver, AP, bytes([22, 11, flow | size << 5]) + next_twt)


def flag(frame: bytes, bits: int) -> bytes:
    return bytes([frame[0], frame[1] | bits]) + frame[2:]


def ps_poll(station: bytes, aid: int) -> bytes:
    return struct.pack("<HH", 0x10a4, 0xc000 | aid) + AP + station


def ack(receiver: bytes = AP) -> bytes:
    return struct.pack("<HH", 0xd4, 0) + receiver


def data(station: bytes, size: int = 100, ap: bytes = AP, null: bool = False) -> bytes:
    """An uplink QoS frame of so many bytes with its FCS, which is left out."""
    header = struct.pack("<HH", 0x01c8 if null else 0x0188, 0) + ap + station + ap
    return header.ljust(size - 4, b"\0")


def user(aid: int, ru: int, secondary: bool = False, stream: int = 0, target: int = 50) -> bytes:
    """At MCS 5, with the Basic trigger's dependent byte. The RU is B13 to B19."""
    return (aid | secondary << 12 | ru << 13 | 5 << 21 | stream << 26 | target << 32).to_bytes(
        6, "little")


def trigger(users: Iterable[bytes], width: int = 0, length: int = 589, kind: int = 0) -> bytes:
    """From an AP at 17 dBm, for answers with a 1.6 us guard interval and one 2x HE-LTF."""
    common = kind | length << 4 | width << 18 | 1 << 20 | 37 << 28 | 0x1ff << 54
    return struct.pack("<HH", 0x24, 0) + ALL + AP + struct.pack("<Q", common) + b"".join(users)


def eht_user(aid: int, ru: int, quarter: int = 0, mcs: int = 13, stream: int = 0) -> bytes:
    """With two streams. The quarter is B0 of the RU Allocation, plus twice the PS160."""
    return (aid | quarter % 2 << 12 | ru << 13 | mcs << 21 | stream << 26 | 1 << 30 | 50 << 32
            | quarter // 2 << 39).to_bytes(6, "little")


def eht_trigger(users: Iterable[bytes], width: int = 0, extension: int = 0,
                he_in_primary: bool = False) -> bytes:
    """A Basic one, with the Special User Info field first."""
    frame = trigger([(2007 | extension << 15).to_bytes(6, "little"), *users], width)
    return frame[:22] + bytes([frame[22] & 0x3f | he_in_primary << 6]) + frame[23:]


def radiotap(present: int, fields: bytes) -> bytes:
    return struct.pack("<BBHI", 0, 0, 8 + len(fields), present) + fields


def pack(records: Iterable[Record], link_type: int = PLAIN) -> bytes:
    return struct.pack("<IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 65535, link_type) + b"".join(
        struct.pack("<IIII", *divmod(time, 10 ** 6), len(content), len(content)) + content
        for time, content in records)


def unpack(capture: bytes) -> Iterator[Record]:
    at = 24
    while at < len(capture):
        seconds, microseconds, size, _ = struct.unpack_from("<IIII", capture, at)
        yield seconds * 10 ** 6 + microseconds, capture[at + 16:at + 16 + size]
        at += 16 + size
