"""The rules for names, paths, calls and values."""
import re

from .nodes import FUNCTIONS, UNITS, Call, Literal, Literals, Number, Operand, Path, Relative, Step, Value
from .scanner import NAME_CHARS, SPACE, WORD_END, Mismatch, Scanner, compiled

BARE = rf"[{NAME_CHARS}#%*+\-./:?@\\^~]"
BARE_END = f"(?!{BARE})"
FUNCTION = f"(?:{'|'.join(FUNCTIONS)}){WORD_END}"
OPENING = rf"{SPACE}*+\("
DIGITS = r"[+-]?+(?>[0-9]++(?:\.[0-9]*+)?+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?+"
UNIT = f"({'|'.join(UNITS)})s?+{WORD_END}"
AMOUNT = f"([0-9]{{1,9}}+){SPACE}*+{UNIT}"
SHIFT = f"{SPACE}*+([+-]){SPACE}*+{AMOUNT}"
DATE_TIME = (
    rf"\d{{4}}-\d\d-\d\d(?:T|{SPACE}++)\d\d:\d\d(?::\d\d(?:\.\d++)?+)?+"
    rf"(?:{SPACE}*+Z|(?>{SPACE}*+[+-]|{SPACE}++)\d\d(?::?\d\d)?+)?+{BARE_END}"
)
KEYWORDS = {"null": None, "true": True, "false": False}

# The characters that open a string, with those that close it.
QUOTES = {"'": "'", '"': '"', "“”„": "“”", "‘’‚": "‘’", "«": "»"}


class OperandParser(Scanner):
    def name(self) -> Step:
        start = self.position
        token = self.expect(f"(?![0-9])[{NAME_CHARS}]++|`((?:[^`]|``)*+)`")
        return Step(token[0] if token[1] is None else token[1].replace("``", "`"), self.since(start))

    def first_name(self) -> Step:
        if self.sees(f"(?:not|true|false){WORD_END}"):
            raise self.miss()
        return self.name()

    def subscript(self) -> Step:
        start = self.position
        index = self.accept("[0-9]{1,9}")
        return Step(int(index[0]) if index else self.quoted(), self.since(start))

    def step(self) -> Step:
        return self.name() if self.accept(r"\.") else self.enclosed("[", self.subscript, "]")

    def path(self) -> Path:
        start = self.position
        steps = [self.first_name()]
        while step := self.attempt(self.step):
            steps.append(step)
        return Path(steps, self.since(start))

    def operand(self) -> Operand:
        start = self.position
        if function := self.accept(f"{FUNCTION}(?={OPENING})"):
            self.space()
            argument = self.enclosed("(", lambda: self.attempt(self.path), ")")
            return Call(function[0].lower(), argument, self.since(start))
        path = self.path()
        if self.sees(OPENING):
            raise Mismatch
        return path

    def quoted(self) -> str:
        for opening, closing in QUOTES.items():
            doubled = "|".join(quote * 2 for quote in closing)
            if token := self.accept(f"[{opening}]((?:[^{closing}]|{doubled})*+)[{closing}]"):
                return re.sub(doubled, lambda pair: pair[0][0], token[1])
        raise Mismatch

    def value(self) -> Value:
        if (text := self.attempt(self.quoted)) is not None:
            return text
        if token := self.accept(f"{DIGITS}{BARE_END}(?!{SPACE}++{UNIT})"):
            return Number(token[0])
        if token := self.accept(f"{AMOUNT}{SPACE}++ago{BARE_END}"):
            return Relative("now", [(-int(token[1]), token[2].lower())])
        if token := self.accept(DATE_TIME):
            return token[0]
        if token := self.accept(f"(?:null|true|false){BARE_END}"):
            return KEYWORDS[token[0].lower()]
        if token := self.accept(f"(now|today)((?:{SHIFT})*+){BARE_END}"):
            shifts = compiled(SHIFT).findall(token[2])
            return Relative(token[1].lower(), [(int(sign + amount), unit.lower()) for sign, amount, unit in shifts])
        return self.expect(f"{BARE}++")[0]

    def literal(self) -> Literal:
        start = self.position
        literal = Literal(self.value(), self.since(start))
        self.budget.spend("values")
        return literal

    def literals(self) -> Literals:
        start = self.position
        return Literals(self.enclosed("(", lambda: self.separated(self.literal), ")"), self.since(start))
