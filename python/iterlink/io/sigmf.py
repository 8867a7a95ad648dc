# SPDX-License-Identifier: GPL-3.0-or-later
"""Reads SigMF metadata, beside its samples or in an archive."""

import json
import math
import os
import posixpath
from contextlib import closing, suppress
from dataclasses import replace
from typing import Any, Optional

from .. import iterlink_python as kit
from .archives import Archive, archive_errors
from .files import named_errors
from .recording import Recording
from .timeline import Capture, standard_time

META, DATA = ".sigmf-meta", ".sigmf-data"
ARCHIVES = (".sigmf", ".sigmf.gz", ".sigmf.xz", ".sigmf.zip", ".sigmf.tar", ".sigmf.tar.gz")
MAX_META_BYTES = 1 << 26


def stem_of(path: str) -> str:
    for ending in (META, DATA, ".sigmf"):
        if path.lower().endswith(ending):
            return path[: -len(ending)]
    return path


def _field(fields: Any, name: str, kinds: tuple[type, ...], default: Any) -> Any:
    value = fields.get(name, default) if isinstance(fields, dict) else default
    if isinstance(value, float) and float not in kinds and value.is_integer():
        value = int(value)  # MATLAB and others know only one kind of number
    if value is not default and (isinstance(value, bool) or not isinstance(value, kinds)):
        raise ValueError(f"{name} must not be {value!r}")
    return value


def _with_ending(stem: str, ending: str) -> str:
    """Some file systems have turned it into capitals."""
    capitals = stem + ending.upper()
    return (
        capitals
        if os.path.exists(capitals) and not os.path.exists(stem + ending)
        else stem + ending
    )


def _parsed(text: bytes) -> Any:
    """All that we read is ASCII, so any code page will do, and any case."""
    return json.loads(
        text.decode(json.detect_encoding(text), "replace"),
        object_pairs_hook=lambda pairs: {name.strip().lower(): value for name, value in pairs},
    )


def _count(fields: Any, name: str) -> int:
    count: int = _field(fields, name, (int,), 0)
    if count < 0:
        raise ValueError(f"{name} must not be {count}")
    return count


def _hertz(fields: Any, name: str, least: float) -> Optional[float]:
    value = _field(fields, name, (int, float), None)
    if value is not None and not least < float(value) < math.inf:
        raise ValueError(f"{name} must be above {least:g}, not {value}")
    return None if value is None else float(value)


def _dataset(fields: Any) -> str:
    """Metadata may be a stranger's, so it can name only a file beside itself."""
    if fields.get("core:metadata_only") is True:
        raise ValueError("core:metadata_only says that it has no samples")
    name: str = _field(fields, "core:dataset", (str,), "")
    if set(name) & set("/\\\0") or name in (".", ".."):
        raise ValueError(f"core:dataset must be a file's name without a folder, not {name!r}")
    return name


def _described(meta: Any) -> Recording:
    """Its path is the name in core:dataset, or empty."""
    fields = _field(meta, "global", (dict,), {})
    if "core:datatype" not in fields:
        raise ValueError("it has no core:datatype under global")
    datatype = _field(fields, "core:datatype", (str,), "").strip().lower()
    kit.sample_format(datatype)
    if not 1 <= (channels := _field(fields, "core:num_channels", (int,), 1)) <= 4:
        raise ValueError(f"core:num_channels must be from 1 to 4, not {channels}")
    first = _count(fields, "core:offset")
    ends = [
        _count(each, "core:sample_start") + _count(each, "core:sample_count")
        for each in _field(meta, "annotations", (list,), [])
    ]
    captures = _field(meta, "captures", (list, type(None)), []) or []
    headers = sorted(
        (max(0, _count(each, "core:sample_start") - first), size)
        for each in captures
        if (size := _count(each, "core:header_bytes"))
    )
    tuned = [_hertz(each, "core:frequency", -1e12) for each in captures]
    frequencies = [each for each in tuned if each is not None]
    times = [str(_field(each, "core:datetime", (object,), None) or "") for each in captures]
    runs = [
        Capture(max(0, _count(each, "core:sample_start") - first), standard_time(time), frequency)
        for each, time, frequency in zip(captures, times, tuned)
    ]
    return Recording(
        _dataset(fields),
        datatype,
        channels,
        _hertz(fields, "core:sample_rate", 0),
        frequencies[0] if frequencies else None,
        samples=max(ends, default=0) - first,
        headers=tuple(headers),
        trailing_bytes=_count(fields, "core:trailing_bytes"),
        is_retuned=len(set(frequencies)) > 1,
        captures=tuple(sorted(runs, key=lambda run: run.sample)),
        unread_time=next((time for time, run in zip(times, runs) if time and not run.time), None),
    )


def _read(path: str, text: bytes) -> Recording:
    try:
        return _described(_parsed(text))
    except (ValueError, TypeError, OverflowError, RecursionError) as error:
        raise ValueError(f"{path!r} is not usable SigMF: {error}") from None


def _beside(meta_path: str) -> Recording:
    with named_errors("read", meta_path), open(meta_path, "rb") as file:
        found = replace(_read(meta_path, file.read(MAX_META_BYTES)), metadata_path=meta_path)
    if found.path:
        return replace(found, path=os.path.join(os.path.dirname(meta_path) or ".", found.path))
    return replace(found, path=_with_ending(stem_of(meta_path), DATA))


def _in_archive(path: str) -> Recording:
    with named_errors("read", path), archive_errors(path), open(path, "rb") as file:
        with closing(Archive(file)) as archive:
            # macOS adds a hidden twin of every file.
            names = [name for name in archive.sizes if "/._" not in f"/{name}"]
            metas = [name for name in names if name.lower().endswith(META)]
            if len(metas) != 1:
                advice = "; unpack it, and name one" if metas else ""
                raise ValueError(f"{path!r} holds {len(metas)} SigMF recordings{advice}")
            found = _read(path, archive.open(metas[0]).read(MAX_META_BYTES))
    beside = posixpath.join(posixpath.dirname(metas[0]), found.path)
    wanted = beside if found.path else stem_of(metas[0]) + DATA
    for name in names:
        if name.lower() == wanted.lower():
            return replace(found, path=path, member=name)
    raise ValueError(f"{path!r} lacks its samples, {wanted!r}")


def find_sigmf(path: str) -> Optional[Recording]:
    """By the name of its metadata, its samples or its archive, or by their common stem."""
    if path.lower().endswith(META):
        return _beside(path)
    if path.lower().endswith(ARCHIVES) and os.path.isfile(path):
        return _in_archive(path)
    if os.path.exists(meta_path := _with_ending(stem_of(path), META)):
        return _beside(meta_path)
    if not os.path.exists(path) and os.path.isfile(path + ".sigmf"):
        return _in_archive(path + ".sigmf")
    # Samples with an ending of their own belong to metadata that names them.
    if os.path.isfile(meta_path := _with_ending(os.path.splitext(path)[0], META)):
        with suppress(ValueError, OSError):
            if os.path.samefile((found := _beside(meta_path)).path, path):
                return found
    return None
