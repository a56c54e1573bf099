"""Reads the patterns of `matches`: spec/regexp.peg."""
import re
import unicodedata

from ..errors import invalid
from ..limits import at_most
from .patterns import Character, Choice, Pattern, Repeat

CATEGORY = r"\\([pP])\{(L[lmotu]?|M[cen]?|N[dlo]?|P[cdefios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}"
ESCAPE = r"\\[()*+\-.?[\\\]^{|}nrt]"
SET_CHAR = rf"{ESCAPE}|[^\-[\\\]]"
CONTROLS = {r"\n": "\n", r"\r": "\r", r"\t": "\t"}
COUNTS = {"*": (0, None), "+": (1, None), "?": (0, 1)}


def span(low: str, high: str) -> Character:
    first, last = CONTROLS.get(low, low[-1]), CONTROLS.get(high, high[-1])
    if first > last:
        raise invalid("A range runs backwards.")
    return Character(lambda char: first <= char <= last)


def category(token: re.Match[str]) -> Character:
    return Character(lambda char: unicodedata.category(char).startswith(token[2]) == (token[1] == "p"))


def size(pattern: Pattern) -> int:
    if isinstance(pattern, Character):
        return 1
    if isinstance(pattern, Choice):
        return sum(size(item) for option in pattern.options for item in option)
    return max(size(pattern.item), 1) * max(pattern.least if pattern.most is None else pattern.most, 1)


class Reader:
    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0

    def accept(self, pattern: str) -> re.Match[str] | None:
        token = re.compile(pattern).match(self.text, self.position)
        self.position = token.end() if token else self.position
        return token

    def expect(self, pattern: str) -> re.Match[str]:
        token = self.accept(pattern)
        if token is None:
            raise invalid("The pattern is not an I-Regexp.")
        return token

    def choice(self, closing: str) -> Pattern:
        options: list[list[Pattern]] = [[]]
        while not self.accept(closing):
            if self.accept(r"\|"):
                options.append([])
            else:
                options[-1].append(self.counted(self.atom()))
        return Choice(options)

    def counted(self, item: Pattern) -> Pattern:
        if token := self.accept("[*+?]"):
            return Repeat(item, *COUNTS[token[0]])
        if token := self.accept(r"\{([0-9]+)(,([0-9]+)?)?\}"):
            least = int(token[1])
            most = int(token[3]) if token[3] else None if token[2] else least
            if most is not None and most < least:
                raise invalid("A count runs backwards.")
            return Repeat(item, least, most)
        return item

    def atom(self) -> Pattern:
        if self.accept(r"\("):
            return self.choice(r"\)")
        if self.accept(r"\."):
            return Character(lambda char: char not in "\n\r")
        if self.accept(r"\["):
            return self.character_class()
        if token := self.accept(CATEGORY):
            return category(token)
        char = self.expect(rf"{ESCAPE}|[^()*+.?[\\\]{{|}}^$]")[0]
        return span(char, char)

    def character_class(self) -> Character:
        negated = self.accept(r"\^") is not None
        members = [span("-", "-") if self.accept("-") else self.member()]
        while not (closing := self.accept(r"-?\]")):
            members.append(self.member())
        members += [span("-", "-")] if closing[0] == "-]" else []
        return Character(lambda char: any(member.accepts(char) for member in members) != negated)

    def member(self) -> Character:
        if token := self.accept(CATEGORY):
            return category(token)
        token = self.expect(f"({SET_CHAR})(?:-({SET_CHAR}))?")
        return span(token[1], token[2] or token[1])


def read_iregexp(text: str) -> Pattern:
    at_most(len(text.encode("utf-16-le")) // 2, 1_000, "the length of a pattern")
    at_most(text.count("("), 64, "the groups of a pattern")
    pattern = Reader(text).choice(r"\Z")
    at_most(size(pattern), 255, "the size of a pattern")
    return pattern
