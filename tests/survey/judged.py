"""The errors that the survey expects. The judgements are model-labelled; no program's authors have confirmed them."""
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Judged:
    program: str
    rule: str
    calls: tuple[str, ...]
    # One of the finding's related calls.
    earlier: str
    # Why the finding is true by the specification. A false error is mended in the rules, and never listed here.
    reason: str

    def covers(self, program: str, finding: dict[str, Any]) -> bool:
        return (program == self.program and finding["rule"] == self.rule and finding["call"] in self.calls
                and any(each["call"] == self.earlier for each in finding["related"]))


JUDGED = [
    Judged("kitty", "call-without-context", ("glDeleteBuffers", "glDeleteVertexArrays"), "glXMakeCurrent",
           "kitty 0.26 destroys an OS window and its context, and then deletes the window's vertex arrays and buffers "
           "with no context current. That is undefined (OpenGL 4.6, 2.1)."),
    Judged("kitty", "call-without-context", ("glDeleteTextures",), "glXMakeCurrent",
           "kitty 0.26 deletes its glyph atlas at exit, after its last window has gone and released the context. That "
           "is undefined (OpenGL 4.6, 2.1)."),
    Judged("qtquick", "change-not-flushed", ("glDrawElements",), "glCopyTexImage2D",
           "Qt 5's threaded Canvas copies its picture to a texture and hands that to the render thread under a mutex, "
           "with no fence. The only flush is the later release of its context, so in some runs the render thread "
           "samples the texture first (OpenGL 4.6, 5.3.1)."),
]
