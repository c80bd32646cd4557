"""Seeded damage to a file's bytes."""

PIECES = [
    *("", " ", "0", "-1", "1", "50", "999", "1e308", "1e-320", "nan", "inf", "9" * 400, "１２"),
    *("²", "٣", "-", "+", ".", ",", ";", "\t", '"', "\n", "\r", "(", ")", "<", "&", "\0", "k", "m"),
    *("S", "昭和", "年", "十", "砂", "岩", "質", "混じり", "シルト", "・", "km", "土質", "(cm)"),
]


def junk(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(1, 4)))


def damaged(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(data) + 1)
        patch = rng.choice([junk(rng).encode(), rng.randbytes(1), b"\xff\xff", b""])
        data[at : at + rng.choice([len(patch), len(patch), 0, 30])] = patch
    return bytes(data)
