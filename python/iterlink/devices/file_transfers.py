# SPDX-License-Identifier: GPL-3.0-or-later
"""What the commands `transfer`, `tx` and `rx` do with a file, as functions."""

import dataclasses
import math
import os
from typing import Any, Mapping, Optional, Sequence, Union

from .. import iterlink_python as kit
from ..flowgraphs.transfers import transfer
from ..io.files import Path, is_standard_output
from ..io.recording import Recording
from ..io.recording_kinds import find_recording
from ..native.link_kinds import as_kind
from .file_deliveries import file_delivery
from .listening import Listener, Listening
from .outlets import NewRecording
from .radio import DEFAULT_RATE, Radio, checked_channels, radio_from
from .sending import FileSending, send


class Report(dict[str, Any]):
    """The fields that a command prints with --json, as a dictionary. They are attributes too.

    Example:
        >>> iterlink.Report(whole=True).whole
        True
    """

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(f"the report has no field {name!r}") from None


def _link_of(kind: Any, link: Any, parameters: Optional[Mapping[str, Any]]) -> Any:
    if isinstance(link, str):
        return kind(link, **(parameters or {}))
    if parameters:
        raise ValueError("parameters go with a link's name; a link object has its own")
    return as_kind(kind, link)


def _refuse_radio_settings(settings: Mapping[str, Any]) -> None:
    for name in settings:
        raise ValueError(f"{name} cannot apply to a recording")


def _one_of(**places: Any) -> None:
    if sum(place is not None for place in places.values()) != 1:
        raise ValueError(f"give exactly one of {', '.join(places)}")


def transfer_file(
    source: Path,
    target: Path,
    link: Union[str, kit.transfer_link] = kit.default_link_name,
    *,
    ebn0: Optional[float] = None,
    parameters: Optional[Mapping[str, Any]] = None,
    seed: int = 0,
) -> Report:
    """Sends a file through a simulated channel, as `iterlink transfer` does.

    Returns a Report. The target is written only if its `whole` is true, and otherwise its
    `failure` says why.

    Args:
        source: The file to send.
        target: Where its copy goes.
        link: A transfer_link or a name.
        ebn0: Eb/N0 in dB, by default an easy one for the link.
        parameters: Those of a link that is given by its name.
        seed: Picks the fading and the noise.

    Example:
        >>> _ = open("letter.txt", "w").write("Hello")
        >>> iterlink.transfer_file("letter.txt", "copy.txt", "bicm", ebn0=6).whole
        True
    """
    chosen = _link_of(kit.transfer_link, link, parameters)
    level = chosen.default_ebn0_db if ebn0 is None else ebn0
    report = transfer(os.fspath(source), os.fspath(target), chosen, level, seed, lambda *_: None)
    return Report(dataclasses.asdict(report))


def send_file(
    source: Path,
    link: Union[str, kit.air_link] = kit.default_link_name,
    *,
    usrp: Optional[str] = None,
    soapy: Optional[str] = None,
    to: Optional[Path] = None,
    rounds: int = 2,
    name: Optional[str] = None,
    seed: int = 0,
    parameters: Optional[Mapping[str, Any]] = None,
    freq: Optional[float] = None,
    rate: float = DEFAULT_RATE,
    channels: Optional[Sequence[int]] = None,
    **radio: Any,
) -> Report:
    """Sends a file as bursts, as `iterlink tx` does, and returns a Report.

    Args:
        source: The file to send.
        link: An air_link or a name.
        usrp, soapy: The device arguments of the radio to send with.
        to: A SigMF recording to write instead.
        rounds: How many times to send the file's packets and their redundancy, or 0 for ever.
        name: What a receiver's folder calls the file, by default the last part of `source`.
        seed: Picks a recording's packets. On a radio they differ from run to run.
        parameters: Those of a link that is given by its name.
        freq: The radio's carrier frequency in Hz. A real radio needs it, and a `gain`.
        rate: The sample rate in Hz.
        channels: The radio's channel for each antenna, counted from 0.
        **radio: `gain` in dB, `antenna`, `lo_offset` in Hz, `clock_source` and `time_source`.

    Example:
        >>> _ = open("letter.txt", "w").write("Hello")
        >>> iterlink.send_file("letter.txt", "bicm", to="bursts").bytes
        5
    """
    _one_of(usrp=usrp, soapy=soapy, to=to)
    chosen = _link_of(kit.air_link, link, parameters)
    target: Union[Radio, NewRecording]
    if to is None:
        target = radio_from(usrp, soapy, freq, rate, radio)
    else:
        _refuse_radio_settings(radio | ({"channels": channels} if channels else {}))
        if rounds == 0 and not is_standard_output(os.fspath(to)):
            raise ValueError("rounds=0 would never finish a recording")
        target = NewRecording(os.fspath(to), rate, freq)
    used = checked_channels("channels", channels, chosen.tx_antennas)
    file = FileSending(os.fspath(source), rounds, name, seed)
    return Report(dataclasses.asdict(send(file, chosen, target, used, lambda _: None)))


def receive_file(
    target: Path,
    *,
    usrp: Optional[str] = None,
    soapy: Optional[str] = None,
    recording: Optional[Path] = None,
    rx_antennas: Optional[int] = None,
    parameters: Optional[Mapping[str, Any]] = None,
    links: Sequence[kit.air_link] = (),
    timeout: float = math.inf,
    record: Optional[Path] = None,
    freq: Optional[float] = None,
    rate: Optional[float] = None,
    symbol_rate: Optional[float] = None,
    format: Optional[str] = None,
    channels: Optional[Sequence[int]] = None,
    **radio: Any,
) -> Report:
    """Receives a file, as `iterlink rx` does.

    Returns a Report. The target is written only if its `whole` is true, and otherwise its
    `failure` says why. The packets so far are then in the folder `kept_in`, and the next call
    with the same target goes on from them.

    Args:
        target: Where the file goes. A folder gets every file that arrives, under its own name,
            and the report's `stored` lists them.
        usrp, soapy: The device arguments of the radio to receive with.
        recording: A recording to read instead.
        rx_antennas: From 1 to 4.
        parameters: The receiver's own choices, such as {"passes": 5}.
        links: Air links of your own that the sender may use.
        timeout: The longest that it listens, in seconds.
        record: A SigMF recording in which to keep the samples.
        freq: The radio's carrier frequency in Hz.
        rate: The sample rate in Hz.
        symbol_rate: Half the sender's sample rate in Hz, if the two rates differ.
        format: That of a raw recording, such as "ci16".
        channels: The radio's channel for each antenna, counted from 0.
        **radio: As for send_file().

    Example:
        >>> _ = open("letter.txt", "w").write("Hello")
        >>> _ = iterlink.send_file("letter.txt", "bicm", to="bursts")
        >>> iterlink.receive_file("copy.txt", recording="bursts").whole
        True
    """
    _one_of(usrp=usrp, soapy=soapy, recording=recording)
    source: Union[Radio, Recording]
    if recording is None:
        if format:
            raise ValueError("format cannot apply to a radio")
        source, freq = radio_from(usrp, soapy, freq, rate or DEFAULT_RATE, radio), None
        antennas = rx_antennas or len(channels or [0])
    else:
        _refuse_radio_settings(radio | ({"channels": channels} if channels else {}))
        source = find_recording(os.fspath(recording), format, rx_antennas, rate)
        antennas = source.format.channels
    how = Listening(
        source,
        checked_channels("channels", channels, antennas),
        symbol_rate,
        freq,
        record_path=None if record is None else os.fspath(record),
        seconds=timeout,
        chosen=dict(parameters or {}),
        links=tuple(links),
    )
    listener = Listener(file_delivery(os.fspath(target)), how, lambda _: None)
    return Report(listener.report(listener.listen()))
