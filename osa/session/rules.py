"""Writing rules, and setting which are hard and what the rest weigh."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce

from osa.analysis.outcomes import Outcome
from osa.files import Dataset, InputError, Suggestion
from osa.files.building.inputs import TYPED_HERE
from osa.planning.problem import Problem
from osa.planning.settings import Settings
from osa.rules.aim import Aim
from osa.rules.kinds import KINDS
from osa.rules.members import check_names
from osa.rules.register import UnknownName
from osa.rules.rule import Constraint, Mode, Origin, RuleId
from osa.session.bench import Actions
from osa.wording.naming import who
from osa.wording.sentences import weight_labels, wish
from osa.wording.words import counted


class Rules(Actions):
    """Rules are given as the pages show them, with the settings applied."""

    @property
    def typed(self) -> list[RuleId]:
        """Those that were written in the editor, oldest first."""
        rows = self._bench.dataset.reading.rule_rows
        return [row.rule.id for row in rows if row.table.file == TYPED_HERE and row.rule.origin is Origin.ROW]

    @property
    def not_carried_out(self) -> Outcome | None:
        """The latest rule from the editor that a solve of the present rules has let give way."""
        work = self._work
        if not (work.current and work.score.valid and work.snapshot.planned and work.snapshot.planned.solved):
            return None
        broken = {each.rule.id: each for each in work.assessment.broken if isinstance(each.rule, Constraint)}
        return next((broken[id] for id in reversed(self.typed) if id in broken), None)

    def set_kind(self, kind: str, mode: Mode) -> bool:
        return self._bench.adjust(_switched(self._label(kind), mode), lambda s: s.with_kind_mode(kind, mode))

    def set_mode(self, rules: Sequence[Constraint], mode: Mode) -> bool:
        what = counted(len(rules), "rule") if rules[1:] else self._quoted(rules[0])
        return self._bench.adjust(_switched(what, mode), lambda s: s.with_mode(rules, mode))

    def set_all(self, mode: Mode) -> bool:
        kinds = {rule.kind: mode for rule in self._work.stated.constraints}
        return self._bench.adjust(
            _switched("all rules", mode), lambda s: replace(s, kind_modes=kinds, modes={})
        )

    def weight(self, name: str) -> float | None:
        """That of a kind, `underuse` or `overuse`, or of a kind's only rule. None if it applies to none."""
        problem, rules = self._work.problem, self._of_kind(name)
        if len(rules) == 1:
            return float(problem.cost(rules[0]))
        is_idle = bool(rules) and all(rule.weight is not None for rule in rules)
        return None if is_idle else float(problem.weight(name))

    def set_weight(self, name: str, weight: float) -> bool:
        rules = self._of_kind(name)
        if len(rules) == 1 and rules[0].weight is not None:
            return self.set_own_weight(rules[0], weight)
        step = f"Set the weight of {self._label(name)} to {weight:,g}"
        return self._bench.adjust(step, lambda s: s.with_weight(name, weight))

    def set_own_weight(self, rule: Constraint, weight: float | None) -> bool:
        what = f"the weight of {self._quoted(rule)}"
        step = f"Reset {what}" if weight is None else f"Set {what} to {weight:,g}"
        return self._bench.adjust(step, lambda s: s.with_own_weight(rule.id, weight))

    def is_changed(self, kind: str) -> bool:
        """From what the files say."""
        return _reset(self._bench.settings, kind) != self._bench.settings

    def reset(self, kind: str) -> bool:
        return self._bench.adjust(f"Reset {self._label(kind)}", lambda s: _reset(s, kind))

    def reset_all(self) -> bool:
        step = "Reset all switches and weights"
        return self._bench.adjust(step, lambda s: Settings(pins=s.pins, available=s.available))

    def find(self, id: RuleId | None) -> Constraint | None:
        return _with_id(self._work.problem, id)

    def fault(self, rule: Constraint, replacing: Constraint | None = None) -> str | None:
        """Why it cannot be saved."""
        problem, kind = self._work.stated, KINDS[rule.kind]
        try:
            check_names(problem.catalogue, rule)
        except UnknownName as unknown:
            return str(unknown)
        if not problem.members(rule):
            return "None of them has a room today."
        others = rule.targets if kind.target.is_entities else ()
        if any(problem.catalogue.entities_named(other) == {rule.subject} for other in others):
            return f"{who(problem, rule.subject)} is on both sides of this rule. Choose someone else."
        asked = rule.key, kind.limit_of(rule)
        if replacing and (replacing.key, kind.limit_of(replacing)) == asked:
            return None
        if any((other.key, kind.limit_of(other)) == asked for other in problem.constraints):
            return "There is such a rule already. Change its switch or weight instead."
        return None

    def add(self, rule: Constraint) -> bool:
        if fault := self.fault(rule):
            return self._refuse(fault)
        return self._write(
            f"Added {self._quoted(rule)}", self._bench.dataset.with_rules([rule]), {rule: rule}
        )

    def rewrite(self, old: Constraint, new: Constraint) -> bool:
        """Only what was changed is written to the data: a switch or a weight stays a setting."""
        if new == old:
            return True
        if fault := self.fault(new, old):
            return self._refuse(fault)
        stated = self._stated(old)
        written = replace(
            new,
            mode=stated.mode if new.mode == old.mode else new.mode,
            weight=stated.weight if new.weight == old.weight else new.weight,
        )
        dataset = self._bench.dataset
        if written != stated:
            dataset = dataset.with_rule_replaced(stated, written)
        step = f"Changed {self._quoted(old)} to {self._quoted(new)}"
        return self._write(step, dataset, {written: new}, old)

    def delete(self, rule: Constraint) -> bool:
        dataset = self._bench.dataset.without_rule(self._stated(rule))
        return self._write(f"Deleted {self._quoted(rule)}", dataset, {}, rule)

    def take(self, suggestion: Suggestion, taken: bool = True) -> bool:
        """Or drop it again."""
        step = f"{'Took' if taken else 'Dropped'} the suggestion “{suggestion.sentence.removesuffix('.')}”"
        dataset = self._bench.dataset.with_suggestion(suggestion.key, taken)
        return self._write(step, dataset, {rule: rule for rule in suggestion.rules if taken})

    def aim_at(self, aim: Aim) -> bool:
        """What was set for a rule of the last aim goes with that rule."""
        dataset = self._bench.dataset.with_aim(aim)
        kept = {rule.id for rule in dataset.reading.listed}
        gone = [
            c.id for c in self._work.stated.constraints if c.origin is Origin.SUGGESTION and c.id not in kept
        ]
        step = f"Chose the aim “{aim.label}”"
        return self._bench.revise(step, dataset, lambda settings: reduce(Settings.without, gone, settings))

    def _write(
        self, step: str, dataset: Dataset, meant: dict[Constraint, Constraint], gone: Constraint | None = None
    ) -> bool:
        """`meant` gives each rule that was written as it is to apply, whatever its kind's switch says."""
        bench, before, text = self._bench, self._work.stated, dataset.to_json()
        try:
            after = bench.library.about_to_store(text).problem()
        except InputError as error:
            return self._refuse(str(error))
        by_terms = {(rule.key, rule.mode, rule.limit): rule for rule in after.constraints}

        def change(settings: Settings) -> Settings:
            if gone:  # What was set for its key is first shared out, so that a twin keeps it.
                settings = settings.carried_over(before, before).without(gone.id)
            settings = settings.carried_over(before, after)
            for written, wanted in meant.items():
                if rule := by_terms.get((written.key, written.mode, written.limit)):
                    settings = _applying_as(settings, rule, wanted)
            return settings

        return bench.step(step, lambda old: replace(old, settings=change(old.settings)), dataset=text)

    def _refuse(self, reason: str) -> bool:
        self._bench.tab.errors.append(reason)
        return False

    def _stated(self, rule: Constraint) -> Constraint:
        return _with_id(self._work.stated, rule.id) or rule

    def _of_kind(self, name: str) -> list[Constraint]:
        return [c for c in self._work.problem.constraints if c.kind == name and not c.origin.is_setting]

    def _label(self, name: str) -> str:
        return weight_labels(self._work.problem.unit)[name]

    def _quoted(self, rule: Constraint) -> str:
        return f"“{wish(self._work.problem, rule)}”"


def _switched(what: str, mode: Mode) -> str:
    return f"Switched {what} off" if mode == Mode.OFF else f"Made {what} {mode}"


def _with_id(problem: Problem, id: RuleId | None) -> Constraint | None:
    return next((rule for rule in problem.constraints if rule.id == id), None)


def _applying_as(settings: Settings, rule: Constraint, wanted: Constraint) -> Settings:
    settings = settings.without(rule.id)
    if settings.kind_modes.get(rule.kind, rule.mode) != wanted.mode:
        settings = settings.with_mode([rule], wanted.mode)
    return settings if rule.weight == wanted.weight else settings.with_own_weight(rule.id, wanted.weight)


def _reset(settings: Settings, kind: str) -> Settings:
    return replace(
        settings.with_kind_mode(kind, None),
        weights={name: weight for name, weight in settings.weights.items() if name != kind},
        own_weights={id: weight for id, weight in settings.own_weights.items() if id.kind != kind},
    )
