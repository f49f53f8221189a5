"""A cross-check as JUnit XML: a suite for each unit, and a case for each run."""

from xml.etree.ElementTree import Element, SubElement, indent, tostring

from taracena._formats.deck import show_call
from taracena._model.problem import describe

from .checks import EXCUSED, NO_ANSWER, Finding
from .diagnose import IDENTICAL
from .outcome import Outcome, fails
from .report_text import report_text
from .spelling import Spelling

# Each attribute of a suite counts the elements in it that have this tag.
_COUNTED_TAGS = {
    "tests": "testcase",
    "failures": "failure",
    "errors": "error",
    "skipped": "skipped",
}


def junit(outcome: Outcome) -> str:
    """Returns the report as an XML document in ASCII."""
    root = Element("testsuites", name="taracena crosscheck")
    suites: dict[str, Element] = {}
    for number, finding in enumerate(outcome.findings, 1):
        name = f"recorded {finding.call.unit}" if finding.recorded else finding.call.unit
        if name not in suites:
            suites[name] = SubElement(root, "testsuite", name=name)
        title = f"{number}: {finding.call} on {describe(finding.call.problem)}"
        case = SubElement(suites[name], "testcase", classname=f"crosscheck.{name}", name=title)
        if finding.verdict != IDENTICAL:
            _add_verdict(case, finding, fails(finding, outcome.allowed))
    if not outcome.passed and outcome.failure is None:
        # No run has failed, so the check as a whole needs a case that does.
        suite = SubElement(root, "testsuite", name="crosscheck")
        case = SubElement(suite, "testcase", classname="crosscheck", name="something is compared")
        _add_reason(case, "failure", outcome.build_fault or "nothing could be compared")
    for element in (root, *root):
        for attribute, tag in _COUNTED_TAGS.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    del root.attrib["skipped"]  # The schema of Jenkins's xUnit plugin has it only on a suite.
    SubElement(root[0], "system-out").text = _printable(report_text(outcome, Spelling.FLAGS))
    indent(root)
    return str(tostring(root, "us-ascii", xml_declaration=True), "ascii")


def _add_verdict(case: Element, finding: Finding, is_failure: bool) -> None:
    words = f"{finding.verdict}: {finding.detail}"
    if causes := finding.diagnosis.causes + finding.diagnosis.ties:
        words += f" ({'; '.join(causes)})"
    words = _printable(words)
    if finding.verdict == EXCUSED:
        _add_reason(case, "skipped", words)
    elif is_failure:
        tag = "error" if finding.verdict in NO_ANSWER else "failure"
        element = _add_reason(case, tag, words, f"\nThe deck:\n{show_call(finding.call)}")
        element.set("type", finding.verdict)
    else:
        SubElement(case, "system-out").text = words


def _add_reason(case: Element, tag: str, words: str, more: str = "") -> Element:
    """Gives the words twice: some viewers show only the message, and GitLab only the text."""
    element = SubElement(case, tag, message=words)
    element.text = words + more
    return element


def _printable(text: str) -> str:
    """Replaces the control characters that a port may print, and that XML cannot hold."""
    return "".join(char if char.isprintable() or char == "\n" else "?" for char in text)
