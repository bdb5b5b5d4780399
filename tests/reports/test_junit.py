"""JUnit XML holds only what Jenkins' xUnit plugin accepts. That refuses a file for one attribute that it lacks."""
from xml.etree import ElementTree

import pytest

from saved_reports import frame, process, report, violation

# For each element: the attributes that it must have, those that it may have, and its possible children.
OUTCOME = ("", "type message", "")
ELEMENTS = {
    "testsuites": ("", "name tests failures errors", "testsuite"),
    "testsuite": ("name tests failures errors", "skipped", "testcase"),
    "testcase": ("name", "classname", "failure error skipped system-out"),
    "failure": OUTCOME, "error": OUTCOME, "skipped": OUTCOME,
    "system-out": ("", "", ""),
}
RESULTS = {
    "clean": report(),
    "findings": report(violation(), violation(frame(line=0), severity="warning"), violation(stack=[], call="")),
    "accepted": report(violation(suppressed="ours"), violation(frame(line=2), in_baseline=True)),
    "unchecked": report(unchecked=[{"reason": "a child is static", "process": "child"}]),
    "incomplete": report(violation(), unchecked=[{"reason": "the layer never loaded"}], complete=False),
    "failed": report(violation(), program_status=139),
    "capture": report(violation(stack=[], call_no=4, frame=1), processes=[process(capture="bug.trace")]),
}


def junit(command, saved):
    return ElementTree.fromstring(command.review(saved, "--junit", "/dev/stdout", "--source-root", "/ci/app").stdout)


@pytest.mark.parametrize("kind", RESULTS)
def test_elements_and_attributes(command, kind):
    root = junit(command, RESULTS[kind])
    assert root.tag == "testsuites"
    for element in root.iter():
        required, optional, children = (set(words.split()) for words in ELEMENTS[element.tag])
        assert required <= set(element.attrib) <= required | optional
        assert {child.tag for child in element} <= children
        assert not (children and "".join([element.text, *(child.tail or "" for child in element)]).strip())


def test_the_text_gives_the_path_and_line(command):
    _, *cases = junit(command, RESULTS["findings"]).iter("testcase")
    assert [case[0].text.partition("\nlocation: ")[2] for case in cases] == [
        "src/viewer.cpp:141\n", "src/viewer.cpp\n", ""]
