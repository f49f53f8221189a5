"""The public form of what a cross-check found."""

from collections.abc import Sequence
from dataclasses import dataclass, fields

from taracena._model.arithmetic import IEEE

from .checks import Finding
from .outcome import Outcome
from .report_data import first_wrong
from .report_text import report_text
from .spelling import Spelling


@dataclass
class CrosscheckReport:
    """What `taracena.crosscheck` found.

    ``str(report)`` is the text that the command prints, but with keywords in place of flags in its
    advice. A report is true if it has passed.

    Attributes
    ----------
    passed : bool
        Whether the check has passed.
    verdicts : dict of str to int
        The number of runs with each verdict.
    repaired : dict of str to int
        The number of runs with each cause of the verdict ``repaired``.
    conventions : dict of str to int
        Those of the causes that are conventions, and not faults of the 1983 code.
    first_wrong : dict or None
        The lowest unit that is wrong, with a small deck that shows it.

    Examples
    --------
    >>> import taracena
    >>> report = taracena.crosscheck(programs="bayes3", problems=taracena.golden.example(1))
    >>> report.passed, report.verdicts["identical"]
    (True, 1)
    """

    # These are the fields of Outcome. Pickles hold their names, and old ones lack the last few.
    _heading: Sequence[str]
    _allowed: tuple[str, ...]
    _build_fault: str | None
    _findings: Sequence[Finding] = ()
    _failure: Finding | None = None
    _stopped: bool = False
    _batch: bool | None = None
    _digits: dict[str, dict[str, int]] | None = None
    _arithmetic: str = IEEE
    _left_record: dict[str, bool] | None = None

    @property
    def passed(self) -> bool:
        """Whether the check has passed.

        Returns
        -------
        bool
            True if something was compared, no run has a verdict that fails, and our own
            engines are sound.

        Examples
        --------
        >>> import taracena
        >>> taracena.crosscheck({"bayes5": lambda problem: 9.0}, cases=0).passed
        False
        """
        return self._outcome.passed

    @property
    def verdicts(self) -> dict[str, int]:
        """The number of runs with each verdict.

        Returns
        -------
        dict of str to int
            The keys are always ``identical``, ``rounding``, ``repaired``, ``wrong``,
            ``crashed``, ``timed_out``, ``unreadable`` and ``no_1983_answer``.

        Examples
        --------
        >>> import taracena
        >>> taracena.crosscheck({"bayes5": lambda problem: 1 / 0}, cases=0).verdicts["crashed"]
        1
        """
        return self._outcome.verdicts

    @property
    def repaired(self) -> dict[str, int]:
        """The number of runs with each cause of the verdict ``repaired``.

        Returns
        -------
        dict of str to int
            Each key is a fault of the 1983 code that the port lacks, or a convention of the
            port's own. The most frequent comes first.

        Examples
        --------
        >>> import taracena
        >>> def port(program, problem):
        ...     return taracena.run(program, problem, repair="all")
        >>> problem = taracena.Problem(2, 0, 3, 1, 3, 1, 8, 1)
        >>> taracena.crosscheck(port, programs="bayes3", problems=problem).repaired
        {'rejects-all': 1}
        """
        return self._outcome.repaired

    @property
    def conventions(self) -> dict[str, int]:
        """Those causes in `repaired` that are no fault, but a choice that the port makes otherwise.

        Returns
        -------
        dict of str to int
            The number of runs with each convention.

        Examples
        --------
        >>> import taracena
        >>> def fibon(problem, sizes):
        ...     choice = taracena.pyport.fibon(problem, sizes)
        ...     return {"cost": choice.cost, "place": choice.place - 1}
        >>> list(taracena.crosscheck({"fibon": fibon}, cases=0).conventions)
        ['place-from-0']
        """
        return self._outcome.conventions

    @property
    def first_wrong(self) -> dict[str, object] | None:
        """The lowest unit that is wrong, a small deck that shows it, and the difference.

        Returns
        -------
        dict or None
            None if no run is wrong. Otherwise ``unit``, ``deck`` and ``sizes`` give the call,
            and ``verdict`` is "wrong". ``stage``, ``state`` and ``column`` give the place of the
            difference, ``expected`` and ``found`` give both values, and ``difference`` says all
            that in words. ``repeats`` is false if the run fails only inside a batch.

        Examples
        --------
        >>> import taracena
        >>> wrong = taracena.crosscheck({"func": lambda problem, n: 9.0}, cases=0).first_wrong
        >>> wrong["unit"], wrong["column"], wrong["found"]
        ('func', 'cost', 9.0)
        """
        return first_wrong(self._outcome)

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return f"<CrosscheckReport passed={self.passed} verdicts={self.verdicts}>"

    def __str__(self) -> str:
        return report_text(self._outcome, Spelling.KEYWORDS)

    @property
    def _outcome(self) -> Outcome:
        return Outcome(*(getattr(self, stored.name) for stored in fields(self)))
