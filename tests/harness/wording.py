"""What the words of every finding must keep to."""
import re
from typing import Any

WORDS_OF = {
    "wgl": r"\b(?:wgl[A-Z]|WGL|PFD_|Microsoft|GetLastError|DC\b)\w*",
    "glx": r"\b(?:glX[A-Z]|GLX|XCloseDisplay)\w*",
    "egl": r"\b(?:egl[A-Z]|EGL)\w*",
}


def foreign_words(violation: dict[str, Any]) -> list[str]:
    """The functions, tokens and specifications of other window-system APIs that a finding names."""
    texts = [violation["message"], violation["fix"], violation["source"]]
    text = " ".join(texts + [each["what"] for each in violation["related"]])
    return sorted(word for api, words in WORDS_OF.items() if api != violation["api"]
                  for word in re.findall(words, text))


def assert_speaks_its_own_api(violations: list[dict[str, Any]]) -> None:
    for violation in violations:
        if violation["rule"] != "bind-mixed-window-apis":
            assert foreign_words(violation) == [], violation
