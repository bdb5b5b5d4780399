"""Joins the HTML report's page, style and scripts into one C++ string literal."""
import base64
import hashlib
import sys
from pathlib import Path


def main(output: str, page: str, style: str, *scripts: str) -> None:
    script = "\n" + "".join(Path(name).read_text("utf-8") for name in scripts)
    # The page's content security policy admits this script and no other.
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    text = Path(page).read_text("utf-8")
    for mark, content in ("@DIGEST@", digest), ("@STYLE@", Path(style).read_text("utf-8")), ("@SCRIPT@", script):
        text = text.replace(mark, content)
    Path(output).write_bytes(f'R"page({text})page"\n'.encode())


if __name__ == "__main__":
    main(*sys.argv[1:])
