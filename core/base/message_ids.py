"""Storing messages beside their text, and restoring them in the reader's language.

The ids of a row or a JSON object have its shape, but hold only its messages. One is written
`{"id": template, "values": {...}}`, or `[composer, part, ...]` where it is composed of others.
Stored ids may come from anyone. Whatever is wrong with one, its stored text stands.
"""

from __future__ import annotations

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from .language import (
    COMPOSERS,
    LANGUAGES,
    Message,
    composed,
    filled,
    is_message_id,
    language,
    speaking,
)

MESSAGE_IDS = "message_ids"  # the field of a table, or the key of a JSON object
DEEPEST = 40
MOST_CHARACTERS = 50_000  # of a filled template; one that repeats a field could double each level
LONGEST_SEPARATOR = 10
_DAMAGED = (ValueError, TypeError, LookupError, RecursionError)


def ids_text(data: Mapping[str, Any]) -> str | None:
    """The ids of all the messages in the data, as JSON. None if it holds no message."""
    ids = _ids(data)
    return json.dumps(ids, ensure_ascii=False, separators=(",", ":")) if ids else None


def with_ids(data: Mapping[str, Any]) -> dict[str, Any]:
    """The data with its messages' ids, ready to be written as JSON."""
    ids = _ids(data)
    return {**data, MESSAGE_IDS: ids} if ids else dict(data)


def restored(data: Mapping[str, Any]) -> dict[str, Any]:
    """The data without its ids, and with its messages in the current language."""
    own = dict(data)
    ids = own.pop(MESSAGE_IDS, None)
    with suppress(*_DAMAGED):
        own = _restored(own, json.loads(ids) if isinstance(ids, str) else ids)
    return own


def in_language(data: Mapping[str, Any], code: str) -> dict[str, Any]:
    """The data with its messages in another language."""
    with speaking(code):
        return restored(with_ids(data))


def _ids(data: Any) -> Any:
    if isinstance(data, Message):
        return _encoded(data)
    pairs = data.items() if isinstance(data, dict) else enumerate(data)
    nested = (Message, dict, list, tuple)
    return {str(key): ids for key, own in pairs if isinstance(own, nested) and (ids := _ids(own))}


def _encoded(text: str) -> Any:
    if not isinstance(text, Message):
        return text
    if isinstance(text.values, tuple):
        return [text.id, *map(_encoded, text.values)]
    values = {key: _encoded(value) for key, value in text.values.items()}
    return {"id": text.id, "values": values} if values else {"id": text.id}


def _restored(data: Any, ids: Any) -> Any:
    if ids and isinstance(data, str):
        return _restored_text(data, ids)
    if isinstance(ids, dict) and isinstance(data, dict):
        return {key: _restored(own, ids[key]) if key in ids else own for key, own in data.items()}
    if isinstance(ids, dict) and isinstance(data, (list, tuple)):
        return [_restored(own, ids.get(str(index))) for index, own in enumerate(data)]
    return data


def _restored_text(stored: str, encoded: Any) -> str:
    """Text that the message gives in no language has been edited since, and so it stands."""
    with suppress(*_DAMAGED):
        message = _decoded(encoded)
        if message == stored:
            return message
        for code in set(LANGUAGES) - {language()}:
            with speaking(code):
                if _decoded(encoded) == stored:
                    return message
    return stored


def _decoded(encoded: Any, depth: int = 0) -> str:
    """Raises one of _DAMAGED for anything that this version could not have stored."""
    if isinstance(encoded, str):
        return encoded
    if depth < DEEPEST and isinstance(encoded, list) and encoded[0] in COMPOSERS:
        parts = [_decoded(part, depth + 1) for part in encoded[1:]]
        if encoded[0] != "join" or len(parts[0]) <= LONGEST_SEPARATOR:
            return composed(encoded[0], *parts)
    if depth < DEEPEST and isinstance(encoded, dict) and is_message_id(encoded["id"]):
        values = dict(encoded.get("values", ()))
        text = filled(encoded["id"], {key: _decoded(own, depth + 1) for key, own in values.items()})
        if len(text) <= MOST_CHARACTERS:
            return text
    raise ValueError
