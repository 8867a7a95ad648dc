# SPDX-License-Identifier: GPL-3.0-or-later
"""The `iterlink` command."""

import os
import signal
import sys
import warnings
from types import FrameType
from typing import Optional, Sequence

from .. import iterlink_python as kit
from ..flowgraphs.piped_flowgraph import PipedFlowgraph
from . import design, exit, info, measure, relay, reproduce, rx, sweep, transfer, tunnel, tx
from .arguments import Parser, attach_negative_values
from .output import BAD_INPUT, complain


def make_parser() -> Parser:
    parser = Parser(prog="iterlink", description="Iteratively decoded radio links.")
    parser.add_argument("--version", action="version", version=f"iterlink {kit.__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for module in (transfer, sweep, tx, rx, measure, tunnel, relay, exit, design, reproduce, info):
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(name, help=module.__doc__, description=module.__doc__)
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print the result as JSON")
        command.set_defaults(run=module.run)
    return parser


def _exit_cleanly(number: int, frame: Optional[FrameType]) -> None:
    """An exception unwinds, and so removes a partial output file."""
    raise SystemExit(128 + number)


def _settle_output() -> None:
    """If it cannot be written, Python's last flush would complain of that again."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _run(argv: Optional[Sequence[str]]) -> int:
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _exit_cleanly)
    try:
        words = attach_negative_values(sys.argv[1:] if argv is None else argv)
        arguments = make_parser().parse_args(words)
        kit.instruction_set()
        warnings.showwarning = lambda message, *_, **__: complain(str(message))
        status: int = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        complain("interrupted")
        return 128 + signal.SIGINT
    except BrokenPipeError:
        _settle_output()
        return 128 + signal.SIGPIPE
    except OSError as error:
        complain(error.strerror or str(error))
        _settle_output()
    except (ValueError, RuntimeError) as error:  # GNU Radio raises the second
        complain(str(error))
    except MemoryError:
        complain("out of memory; try fewer --jobs or shorter frames")
    return BAD_INPUT


def main(argv: Optional[Sequence[str]] = None) -> int:
    status = BAD_INPUT
    try:
        status = _run(argv)
    except SystemExit as ending:
        status = int(ending.code or 0)
        raise
    finally:
        if PipedFlowgraph.stuck:
            _settle_output()
            sys.stderr.flush()
            os._exit(status)
    return status
