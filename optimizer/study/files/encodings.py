"""Tells the code page of text that is not Unicode, by the letters that each would make of it.

A study holds a word or two outside ASCII, which is too few for a statistical detector.
"""

import re
from contextlib import suppress

_SPANISH = "áéíóúüñÁÉÍÓÚÑ¿¡°ºª²³"
_JAPANESE = r"[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e\u3380-\u33ff]"
# The likeliest first. A lone kanji inside a Latin word is an accent that swallowed the next letter.
_EXPECTED = {
    "cp1252": f"[{_SPANISH}çãõâêôàèäöß\u00b4’‘“”«»–—…•€£¥·×Øø±¼½¾µ\u00a0]",
    "cp932": f"{_JAPANESE}{{2,}}|{_JAPANESE}(?![a-z])",
    "cp850": f"[{_SPANISH}]",  # Excel's "CSV (MS-DOS)"
    "mac_roman": f"[{_SPANISH}]",  # and its "CSV (Macintosh)"
}
_SURE = 0.7  # the share of expected letters that shows a code page


def code_page(data: bytes) -> str | None:
    """None for a script that no known code page makes sense of."""
    shares = {}
    for name, expected in _EXPECTED.items():
        with suppress(UnicodeDecodeError):
            text = data.decode(name)
            foreign = len(text) - len(text.encode("ascii", "ignore"))
            shares[name] = len("".join(re.findall(expected, text))) / max(foreign, 1)
    best = max(shares, key=shares.__getitem__)
    # Latin words have an accent here and there, and those of other scripts nothing else.
    other_script = re.search(rb"[\x80-\x9f\xa1-\xff]{5}", data)
    if shares[best] >= _SURE and (best == "cp932" or not other_script or shares[best] == 1):
        return best
    return None if other_script else "cp1252"
