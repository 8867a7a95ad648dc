# SPDX-License-Identifier: GPL-3.0-or-later
"""Receive a file, a stream or test data from a radio or a recording. Bursts say their link."""

import argparse
import json
import math
import sys
from contextlib import ExitStack, closing
from dataclasses import replace
from typing import Optional, TextIO, Union

from ..devices.deliveries import Delivery, StreamDelivery, TestDelivery
from ..devices.file_deliveries import file_delivery
from ..devices.listening import Listener, Listening
from ..devices.observers import Display, Sounding
from ..devices.radio import Radio
from ..flowgraphs.mailbox import Fields
from ..io.files import is_standard_output
from ..io.live import is_udp
from ..io.progress import progress_bar
from ..io.recording import Recording
from ..io.recording_kinds import find_recording
from . import radio_options as options
from .arguments import add_link_options
from .output import DONE, NOT_DELIVERED, complain
from .radio_options import Noted, positive
from .rx_reports import describe, troubles
from .rx_status import StatusDisplay


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "target", metavar="OUT", nargs="?",
        help="where the file arrives, a folder for every file that does, - for standard output,"
        " or udp://HOST:PORT for a stream",
    )
    kind = parser.add_mutually_exclusive_group()
    kind.add_argument("--stream", action="store_true", help="write a live stream as it comes")
    kind.add_argument("--test", action="store_true", help="count the errors of tx --test")
    where = parser.add_mutually_exclusive_group(required=True)
    options.add_device_options(where)
    where.add_argument(
        "--from", dest="recording", metavar="RECORDING",
        help="SigMF, WAV, raw, or - for standard input",
    )
    add("--format", action=Noted, metavar="TYPE", help="of raw samples: cf32, ci16, ci8 or cu8")
    add(
        "--centre-freq", type=positive, action=Noted, metavar="HZ",
        help="of a recording that does not say it; --freq is then the signal's",
    )
    add(
        "--rx-antennas",
        type=int,
        choices=range(1, 5),
        metavar="N",
        help="channels received (default 1)",
    )
    add(
        "--symbol-rate",
        type=positive,
        metavar="HZ",
        help="half the sender's --rate, if ours differs",
    )
    add("--live", action="store_true", help="drop bursts rather than hold a pipe up")
    add("--record", metavar="RECORDING", help="keep the samples as SigMF, with bursts marked")
    add("--sound", metavar="FILE", help="save the estimated channels, for profile=file:FILE")
    add("--gui", action="store_true", help="show the signal and its errors in a window")
    add("--timeout", type=positive, default=math.inf, metavar="S", help="give up after so long")
    add_link_options(parser)
    options.add_radio_options(parser)


def _source(arguments: argparse.Namespace) -> Union[Radio, Recording]:
    if arguments.recording is None:
        options.refuse_given(arguments, ("--format", "--centre-freq"), "to a radio")
        return options.radio_of(arguments, arguments.usrp)
    if arguments.channels:
        raise ValueError("--channels is for a radio; a raw recording takes --rx-antennas")
    options.refuse_given(arguments, options.DEVICE_OPTIONS, "to a recording")
    datatype = arguments.format and arguments.format.lower()
    return find_recording(
        arguments.recording, datatype, arguments.rx_antennas, arguments.rate, arguments.centre_freq
    )


def _piped(arguments: argparse.Namespace) -> list[str]:
    paths = {"OUT": arguments.target, "--record": arguments.record, "--sound": arguments.sound}
    return [name for name, path in paths.items() if path and is_standard_output(path)]


def _listening(arguments: argparse.Namespace) -> Listening:
    source = _source(arguments)
    antennas, frequency = arguments.rx_antennas or len(arguments.channels or [0]), None
    if isinstance(source, Recording):
        antennas, frequency = source.format.channels, options.given_frequency(arguments)
    if len(piped := _piped(arguments)) > 1:
        raise ValueError(f"{piped[0]} and {piped[1]} cannot both be standard output")
    return Listening(
        source,
        options.channels_of(arguments, antennas),
        arguments.symbol_rate,
        frequency,
        arguments.live,
        arguments.record,
        arguments.timeout,
        dict(arguments.settings),
    )


def _delivery(arguments: argparse.Namespace) -> Delivery:
    if arguments.test:
        if arguments.target is not None:
            raise ValueError(f"--test only counts, and writes no file: {arguments.target!r}")
        return TestDelivery()
    if arguments.target is None:
        raise ValueError("give the file to write, OUT, or --test (see iterlink rx --help)")
    if is_udp(arguments.target) and not arguments.stream:
        raise ValueError(f"{arguments.target!r} needs --stream")
    target: str = arguments.target
    return StreamDelivery(target) if arguments.stream else file_delivery(target)


def _receive(
    arguments: argparse.Namespace,
    delivery: Delivery,
    how: Listening,
    sounding: Optional[Sounding],
) -> int:
    output: TextIO = sys.stderr if _piped(arguments) else sys.stdout

    def tell(status: Fields) -> int:
        display.tell_of_files(status)
        responses = sounding.save() if sounding else None
        report = listener.report(status) | ({"responses": responses} if sounding else {})
        failure = report["failure"]
        if arguments.json:
            print(json.dumps(report), file=output)
        elif not failure:
            print(describe(status, arguments.target, listener.searched), file=output)
            if responses:
                print(f"  sound   {responses:,} responses in {arguments.sound!r}", file=output)
        lines = [f"the {delivery.name} did not get through: {failure}"] if failure else []
        if responses == 0 and status["frames"]:
            lines.append(
                f"no channel was saved, since {status['link']} has no pilots to estimate it from;"
                " send with --link bicm --set waveform=ofdm"
            )
        if notes := [*lines, *troubles(status), *filter(None, [delivery.what_is_kept(status)])]:
            complain("; ".join(notes))
        return NOT_DELIVERED if lines else DONE

    with progress_bar(bar_format="{desc}", desc="listening") as bar:
        display = StatusDisplay(bar, output, arguments.json)
        listener = Listener(delivery, how, display)
        try:
            status = listener.listen()
        except (KeyboardInterrupt, SystemExit) as ending:
            # A radio is listened to until the user gives up, and that is when to say why.
            bar.close()
            last = listener.last_status()
            has_some = last and (delivery.has_succeeded(last) or delivery.shortfall(last))
            if last and has_some and not delivery.is_complete(last):
                tell(last)
                raise
            if last:
                display.tell_of_files(last)
            if sounding and last:
                sounding.save()
            if isinstance(ending, KeyboardInterrupt) and isinstance(how.source, Radio):
                if cause := listener.cause():
                    complain(f"the {delivery.name} has not arrived: {cause.text}")
            if last and (kept := delivery.what_is_kept(last)):
                complain(kept)
            raise
        except (OSError, RuntimeError) as error:
            last = listener.last_status()
            if last and (kept := delivery.what_is_kept(last)):
                raise OSError(f"{getattr(error, 'strerror', None) or error}; {kept}") from None
            raise
    return tell(status)


def run(arguments: argparse.Namespace) -> int:
    delivery, how = _delivery(arguments), _listening(arguments)
    if isinstance(how.source, Recording) and how.source.unread_time:
        complain(f"the recording's core:datetime {how.source.unread_time!r} is no ISO 8601 time")
    sounding = Sounding(arguments.sound) if arguments.sound else None
    with ExitStack() as windows:
        display = windows.enter_context(closing(Display("iterlink rx"))) if arguments.gui else None
        how = replace(how, observers=[each for each in (sounding, display) if each])
        status = _receive(arguments, delivery, how, sounding)
        if display and display.window.failure:
            complain(f"the window failed: {display.window.failure}")
        elif display and sys.stderr.isatty() and not display.window.was_closed:
            sys.stdout.flush()
            print("Close the window to end.", file=sys.stderr)
            display.stay_open()
    return status
