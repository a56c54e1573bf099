"""A recursive-descent parser for the rules Filter and Sort of spec/grammar.peg."""
from dataclasses import replace

from ..errors import Place
from .json_text import read_document, read_json
from .nodes import (
    ENGINE_OPERATORS, NETWORK_OPERATORS, ORDERINGS, QUANTIFIERS, STATES, TEXT_OPERATORS, Condition, Constant, Filter,
    Junction, Literal, Not, Scope, SortTerm, Test, Tuples,
)
from .operands import BARE_END, FUNCTION, OPENING, OperandParser
from .scanner import SPACE, WORD_END, Mismatch


def words(*names: str) -> dict[str, str]:
    return {name + WORD_END: name for name in names}


# Each table goes from a token to its operator, in the order in which to try them.
COMPARISONS = {
    "==?": "eq", "!=|<>": "ne", "<=": "le", ">=": "ge", "<(?!<)": "lt", ">(?!>)": "gt",
    f"lte{WORD_END}": "le", f"gte{WORD_END}": "ge", **words("eq", "ne", *ORDERINGS),
}
NEGATABLE_OPERATORS = {
    rf"contains(?={SPACE}*+[{{\[])": "contains_json",
    f"contained{SPACE}++by{WORD_END}": "contained_by",
    **words("in", "between", "matches", *TEXT_OPERATORS),
}
LIST_OPERATORS = {
    **{
        f"{name.replace('_', SPACE + '++')}(?={OPENING})": name
        for name in ("has_any", "has_all", "has_any_keys", "has_all_keys")
    },
    **words("within"),
}
VALUE_OPERATORS = {
    f"has{SPACE}++key{BARE_END}": "has_key",
    **words("has", *NETWORK_OPERATORS, *ENGINE_OPERATORS),
    "<<=": "insideeq", "<<": "inside", ">>=": "encloseseq", ">>": "encloses",
}
NOT = f"not{WORD_END}"
# `is null` has no operator word, so the whole condition stands in for it.
NO_OPERATOR = Place()


class Parser(OperandParser):
    def filter(self) -> Filter:
        return self.whole(lambda: self.attempt(self.disjunction) or Constant(True))

    def sort(self) -> list[SortTerm]:
        return self.whole(lambda: self.separated(self.sort_term, least=1))

    def sort_term(self) -> SortTerm:
        descending = self.expect("[+-]?")[0] == "-"
        self.space()
        return SortTerm(self.operand(), descending, self.attempt(self.nulls) == "first")

    def nulls(self) -> str:
        self.expect(":")
        return self.expect(f"nulls(first|last){WORD_END}")[1].lower()

    def disjunction(self) -> Filter:
        args = self.separated(self.conjunction, f"or{WORD_END}", least=1)
        return Junction("or", args) if len(args) > 1 else args[0]

    def conjunction(self) -> Filter:
        args = self.separated(self.term, f"and{WORD_END}", least=1)
        return Junction("and", args) if len(args) > 1 else args[0]

    def term(self) -> Filter:
        return self.first_of(self.leaf, self.negation, self.group)

    def leaf(self) -> Filter:
        node = self.first_of(self.condition, self.tuples, self.constant, self.scope)
        self.budget.spend("conditions")
        return node

    def negation(self) -> Filter:
        self.mark(NOT)
        nests = not self.sees(r"\(")
        self.depth += nests
        self.budget.check("depth", self.depth)
        arg = self.term()
        self.depth -= nests
        return Not(arg)

    def group(self) -> Filter:
        return self.enclosed("(", self.disjunction, ")", nests=True)

    def constant(self) -> Filter:
        return Constant(self.expect(f"(?:true|false){WORD_END}")[0].lower() == "true")

    def scope(self) -> Filter:
        if self.sees(FUNCTION + OPENING):
            raise Mismatch
        name = self.first_name()
        self.space()
        return Scope(str(name.key), name.place, self.literals())

    def tuples(self) -> Filter:
        start = self.position
        paths = self.enclosed("(", lambda: self.separated(self.path, least=2), ")")
        self.space()
        negated = self.accept(NOT) is not None
        self.mark(f"in{WORD_END}")
        rows = self.enclosed("(", lambda: self.separated(self.literals), ")")
        return Tuples(paths, rows, negated, self.since(start))

    def condition(self) -> Filter:
        start = self.position
        operand = self.operand()
        self.space()
        test = self.first_of(
            lambda: self.with_value(COMPARISONS), self.negatable, self.state, self.quantifier, self.with_list,
            lambda: self.with_value(VALUE_OPERATORS),
        )
        place = self.since(start)
        return Condition(operand, replace(test, place=place) if test.place == NO_OPERATOR else test, place)

    def operator(self, table: dict[str, str]) -> tuple[str, Place]:
        for pattern, op in table.items():
            if token := self.accept(pattern):
                self.space()
                return op, Place(*token.span())
        raise Mismatch

    def with_value(self, table: dict[str, str]) -> Test:
        return Test(*self.operator(table), (self.literal(),))

    def with_list(self) -> Test:
        return Test(*self.operator(LIST_OPERATORS), tuple(self.literals().items))

    def quantifier(self) -> Test:
        return Test(*self.operator(words(*QUANTIFIERS)), where=self.group())

    def negatable(self) -> Test:
        negated = self.accept(NOT) is not None
        self.space()
        test = Test(*self.operator(NEGATABLE_OPERATORS), negated=negated)
        if test.op == "in":
            return replace(test, values=tuple(self.literals().items))
        if test.op == "between":
            low = self.literal()
            self.mark(f"and{WORD_END}")
            return replace(test, values=(low, self.literal()))
        if test.op in ("contains_json", "contained_by"):
            if not self.sees(r"[{\[]"):
                raise self.miss()
            return replace(test, document=read_document(read_json(self)))
        return replace(test, values=(self.literal(),))

    def state(self) -> Test:
        self.mark(f"is{WORD_END}")
        negated = self.accept(NOT) is not None
        self.space()
        if null := self.accept(f"null{WORD_END}"):
            self.budget.spend("values")
            return Test("ne" if negated else "eq", NO_OPERATOR, (Literal(None, Place(*null.span())),))
        return replace(self.first_of(self.custom, self.state_word), negated=negated)

    def state_word(self) -> Test:
        token = self.expect(f"(?:{'|'.join(STATES)}){WORD_END}")
        return Test(token[0].lower(), Place(*token.span()))

    def custom(self) -> Test:
        name = self.first_name()
        if not self.sees(OPENING):
            raise Mismatch
        self.space()
        return Test("custom", name.place, tuple(self.literals().items), name=str(name.key))
