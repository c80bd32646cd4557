"""The `answers` table of a result."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Mapping
from typing import Any

from ..advice.answers import Answer
from ..base.feedback import Feedback
from ..base.language import tr
from ..base.message_ids import MESSAGE_IDS, ids_text, restored
from ..io.layers import Layer

ANSWERS, ANSWERS_FORMAT = "answers", "teibo-answers/1"


def answer_row(answer: Answer) -> dict[str, Any]:
    data = {"asked": answer.asked, "found": answer.found}
    text = json.dumps(data, ensure_ascii=False)
    row = {"fingerprint": answer.fingerprint, "question": answer.question, "answer": text}
    return {
        **row,
        "checksum": _checksum(row),
        "format": ANSWERS_FORMAT,
        MESSAGE_IDS: ids_text(data),
    }


def read_answers(layer: Layer | None, feedback: Feedback) -> list[Answer]:
    """The stored answers. A damaged one is only left out, since it can be worked out again."""
    answers = []
    for row in (feature.values for feature in (layer.features if layer else ())):
        if row.get("format") == ANSWERS_FORMAT and row.get("checksum") == _checksum(row):
            data = restored({**json.loads(row["answer"]), MESSAGE_IDS: row.get(MESSAGE_IDS)})
            answers.append(Answer(row["question"], row["fingerprint"], **data))
        else:
            feedback.warn(
                tr("Stored answers that were edited, or come from a later version, are left out")
            )
    return answers


def _checksum(row: Mapping[str, object]) -> str:
    text = "\n".join(str(row.get(key)) for key in ("fingerprint", "question", "answer"))
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
