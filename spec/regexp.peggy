// The patterns of `matches`: I-Regexp (RFC 9485). An anchor is refused, because a pattern always spans the whole string.

Pattern = Choice

Choice = options:Branch|1.., "|"| { return { kind: "choice", options }; }

Branch = items:Piece* { return { kind: "sequence", items }; }

Piece = item:Atom times:Quantifier? { return times === null ? item : { kind: "repeat", item, ...times }; }

Quantifier
  = "*" { return { min: 0, max: null }; }
  / "+" { return { min: 1, max: null }; }
  / "?" { return { min: 0, max: 1 }; }
  / "{" min:Count "}" { return { min, max: min }; }
  / "{" min:Count "," max:Count? "}" { return { min, max }; }

Count = [0-9]+ { return Number(text()); }

Atom
  = "(" @Choice ")"
  / "." { return { kind: "set", negated: true, members: [[10, 10], [13, 13]] }; }
  / "[" negated:"^"? members:Members "]" { return { kind: "set", negated: negated !== null, members }; }
  / category:Category { return { kind: "set", negated: false, members: [category] }; }
  / code:(Escape / ![()*+.?[\\\]{|}^$] @CodePoint) { return { kind: "set", negated: false, members: [[code, code]] }; }

Members = head:(Hyphen / Member) tail:Member* last:Hyphen? { return last ? [head, ...tail, last] : [head, ...tail]; }

Hyphen = "-" { return [45, 45]; }

Member = Category / low:SetChar high:("-" @SetChar)? { return [low, high ?? low]; }

SetChar = Escape / ![\-[\\\]] @CodePoint

Escape
  = "\\" char:[()*+\-.?[\\\]^{|}] { return char.codePointAt(0); }
  / "\\n" { return 10; }
  / "\\r" { return 13; }
  / "\\t" { return 9; }

Category = $("\\" [pP] "{" CategoryName "}")

CategoryName
  = "L" [lmotu]? / "M" [cen]? / "N" [dlo]? / "P" [cdefios]? / "Z" [lps]? / "S" [ckmo]? / "C" [cfno]?

CodePoint = ([\uD800-\uDBFF] [\uDC00-\uDFFF] / .) { return text().codePointAt(0); }
