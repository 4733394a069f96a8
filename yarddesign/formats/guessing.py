"""The code page of text that does not say."""

# Those that survey and CAD programs write. Among all that exist, a few accented letters match too many.
_USUAL = ["cp1252", "cp1250", "cp1251", "cp932", "gb18030", "cp950", "cp949", "cp1253", "cp1254", "cp1257"]


def guess_encoding(data: bytes) -> str:
    from charset_normalizer import from_bytes

    lines = [line for line in data.splitlines() if not line.isascii()][:500]
    sample = b"\n".join(lines)
    # Western letters stand alone among plain ones; other scripts come in runs.
    runs = [len(run) for run in bytes(byte if byte > 127 else 32 for byte in sample).split()]
    if sum(runs) < 1.5 * len(runs) and not set(sample) & {0x81, 0x8D, 0x8F, 0x90, 0x9D}:
        return "cp1252"
    best = from_bytes(sample, cp_isolation=_USUAL).best()
    return best.encoding if best else "latin-1"
