// The filterspec grammar. The actions build the JSON form; grammar.peg is this file without them.

{
  // `options` counts against the limits. `at` records a position, and only when an error needs one.
  const at = (value) => (options.locating ? options.box(value, range()) : value);
  const join = (op, head, tail) => (tail.length === 0 ? head : at({ op, args: [head, ...tail] }));
  const test = (op, value) => ({ op, field: null, value });
  const among = (op, values) => ({ op, field: null, values });
}

// ---- Parameters ----

Filter = _ @Or? _

Sort = _ @SortTerm|1.., Comma| _

Operands = _ @Operand|1.., Comma| _

Json = _ @JsonValue _

SortTerm
  = sign:[+\-]? _ field:Operand nulls:(":" @Nulls)? {
      const term = { field, direction: sign === "-" ? "desc" : "asc" };
      if (nulls === "first") term.nulls = nulls;
      return at(term);
    }

Nulls "nullsfirst or nullslast"
  = "nullsfirst"i !NameChar { return "first"; }
  / "nullslast"i !NameChar { return "last"; }

// ---- Logic ----

Or = head:And tail:(_ OrWord _ @And)* { return join("or", head, tail); }

And = head:Term tail:(_ AndWord _ @Term)* { return join("and", head, tail); }

Term
  = node:Condition { options.countCondition(offset()); return node; }
  / Not
  / node:(Tuples / Constant / Scope) { options.countCondition(offset()); return node; }
  / Group

Not
  = NotWord _ arg:(&"(" @(Tuples / Group) / NestedTerm) { return at({ op: "not", arg }); }

NestedTerm = Enter arg:Term { options.leave(); return arg; }

Group = Open _ @Or _ Close

Open = "(" { options.enter(offset()); }

Close = ")" { options.leave(); }

Enter = !"(" { options.enter(offset()); }

Constant "a condition"
  = op:("true"i / "false"i) !NameChar { return at({ op: op.toLowerCase() }); }

Scope = !(FunctionName _ "(") name:FirstName _ args:List { return at({ op: "scope", name, args }); }

// ---- Conditions ----

Condition = field:Operand _ node:Test { node.field = field; return at(node); }

Test
  = op:Comparison _ value:Value { return test(op, value); }
  / Negatable
  / OperatorNot _ node:Negatable { node.not = true; return node; }
  / IsWord _ @Is
  / op:Quantifier _ where:Group { return { op, field: null, where }; }
  / op:ListOperator _ values:List { return among(op, values); }
  / op:ValueOperator _ value:Value { return test(op, value); }

Negatable
  = op:InWord _ values:List { return among(op, values); }
  / op:DocumentOperator _ document:Document { return { op, field: null, document }; }
  / op:TextOperator _ value:Value { return test(op, value); }
  / op:BetweenWord _ low:Value _ AndWord _ high:Value { return among(op, [low, high]); }

Is
  = not:IsNot? NullWord { options.countValue(offset()); return test(not ? "ne" : "eq", null); }
  / not:IsNot? node:State { if (not) node.not = true; return node; }

State
  = name:CustomName _ args:List { return { op: "custom", field: null, name, args }; }
  / op:StateWord { return { op, field: null }; }

Tuples
  = "(" _ fields:Path|2.., Comma| _ ")" _ not:(NotWord _)? InWord _ "(" _ rows:List|.., Comma| _ ")" {
      return at(not ? { op: "tuple_in", fields, rows, not: true } : { op: "tuple_in", fields, rows });
    }

// ---- Operators and keywords ----

Comparison "an operator"
  = op:(ComparisonSymbol / @ComparisonWord !NameChar) { return at(op); }

ComparisonSymbol
  = "=" "="? { return "eq"; }
  / ("!=" / "<>") { return "ne"; }
  / "<=" { return "le"; }
  / ">=" { return "ge"; }
  / "<" !"<" { return "lt"; }
  / ">" !">" { return "gt"; }

ComparisonWord
  = "eq"i { return "eq"; }
  / ("gte"i / "ge"i) { return "ge"; }
  / "gt"i { return "gt"; }
  / ("lte"i / "le"i) { return "le"; }
  / "lt"i { return "lt"; }
  / "ne"i { return "ne"; }

TextOperator "an operator"
  = op:$("ieq"i / "i"i? ("contains"i / "startswith"i / "endswith"i / "li"i [kK] "e"i) / "matches"i) !NameChar {
      return at(op.toLowerCase());
    }

DocumentOperator "an operator"
  = "contains"i &(_ [{[]) { return at("contains_json"); }
  / "contained"i __ "by"i !NameChar { return at("contained_by"); }

Quantifier "an operator"
  = op:("any"i / "all"i / "none"i) !NameChar { return at(op.toLowerCase()); }

ListOperator "an operator"
  = "has"i __ which:("any"i / "all"i) keys:(__ [kK] "eys"i)? &(_ "(") {
      return at("has_" + which.toLowerCase() + (keys ? "_keys" : ""));
    }
  / "within"i !NameChar { return at("within"); }

ValueOperator "an operator"
  = "has"i __ [kK] "ey"i !BareChar { return at("has_key"); }
  / op:("has"i / "insideeq"i / "inside"i / "encloseseq"i / "encloses"i / "pathexists"i / "pathmatches"i / "search"i)
    !NameChar { return at(op.toLowerCase()); }
  / "<<" orEqual:"="? { return at(orEqual ? "insideeq" : "inside"); }
  / ">>" orEqual:"="? { return at(orEqual ? "encloseseq" : "encloses"); }

StateWord "null, blank, present or missing"
  = op:$("blan"i [kK] / "present"i / "missing"i) !NameChar { return at(op.toLowerCase()); }

CustomName "null, blank, present or missing" = @FirstName &(_ "(")
NullWord "null, blank, present or missing" = "null"i !NameChar
InWord "an operator" = "in"i !NameChar { return at("in"); }
BetweenWord "an operator" = "between"i !NameChar { return at("between"); }
IsNot "null, blank, present or missing" = NotWord _
IsWord "an operator" = "is"i !NameChar
OperatorNot "an operator" = NotWord
NotWord "not" = "not"i !NameChar
AndWord "and" = "and"i !NameChar
OrWord "or" = "or"i !NameChar

// ---- Fields ----

Operand
  = @Path !(_ "(")
  / fn:FunctionName _ "(" _ field:Path? _ ")" { return at(field === null ? { fn } : { fn, field }); }

FunctionName "a field name"
  = fn:("count"i / "sum"i / "min"i / "max"i / "avg"i / "year"i / "month"i / "day"i) !NameChar {
      return at(fn.toLowerCase());
    }

Path = head:FirstName tail:Step* { options.countPart(offset()); return at(tail.length === 0 ? [head] : [head, ...tail]); }

Step
  = step:("." @Name / "[" _ @(Index / Key) _ "]") { options.countPart(offset()); return step; }

Index "an index" = [0-9]|1..9| { return at(Number(text())); }

Key = key:Quoted { return at(key); }

FirstName "a field name" = !(&[ntf]i ("not"i / "true"i / "false"i) !NameChar) @Name

Name "a field name"
  = ![0-9] name:$NameChar+ { return at(name); }
  / "`" name:$([^`]+ / "``")* "`" { return at(name.replaceAll("``", "`")); }

// Letters, digits, _ and $, and everything beyond ASCII that is not a space, a control or a quote.
NameChar = [a-zA-Z0-9_$\u00A1-\u00AA\u00AC-\u00BA\u00BC-\u167F\u1681-\u1FFF\u200C-\u2017\u201B\u201F-\u2027\u202A-\u202E\u2030-\u205E\u2060-\u2FFF\u3001-\uFEFE\uFF00-\uFFFF]

// ---- Values ----

List = "(" _ values:Value|.., Comma| _ ")" { return at(values); }

Value "a value"
  = value:(Quoted / Number / Ago / DateTime / Keyword / Relative / $BareChar+) {
      options.countValue(offset());
      return at(value);
    }

Quoted "a quoted string"
  = "'" body:$([^']+ / "''")* "'" { return body.includes("''") ? body.replaceAll("''", "'") : body; }
  / '"' body:$([^"]+ / '""')* '"' { return body.replaceAll('""', '"'); }
  / [\u201C-\u201E] body:$([^\u201C\u201D]+ / "\u201C\u201C" / "\u201D\u201D")* [\u201C\u201D] {
      return body.replace(/([\u201C\u201D])\1/g, "$1");
    }
  / [\u2018-\u201A] body:$([^\u2018\u2019]+ / "\u2018\u2018" / "\u2019\u2019")* [\u2018\u2019] {
      return body.replace(/([\u2018\u2019])\1/g, "$1");
    }
  / "\u00AB" body:$([^\u00BB]+ / "\u00BB\u00BB")* "\u00BB" { return body.replaceAll("\u00BB\u00BB", "\u00BB"); }

Number
  = number:$([+\-]? ([0-9]+ ("." [0-9]*)? / "." [0-9]+) ([eE] [+\-]? [0-9]+)?) !BareChar !(__ Unit) {
      return { number };
    }

Keyword
  = "null"i !BareChar { return null; }
  / "true"i !BareChar { return true; }
  / "false"i !BareChar { return false; }

// A bare date and time, which may hold spaces. The last offset form is a "+" that a URL turned into a space.
DateTime
  = $([0-9]|4| "-" Two "-" Two ("T"i / __) Two ":" Two (":" Two ("." [0-9]+)?)?
      (_ "Z"i / (_ [+\-] / __) Two (":"? Two)?)? !BareChar)

Two = [0-9] [0-9]

Relative
  = from:("now"i / "today"i) shifts:Shift* !BareChar {
      return shifts.length === 0 ? { time: from.toLowerCase() } : { time: from.toLowerCase(), shifts };
    }

Shift = _ sign:[+\-] _ amount:Amount _ unit:Unit { return { amount: sign === "-" ? 0 - amount : amount, unit }; }

Ago = amount:Amount _ unit:Unit __ "ago"i !BareChar { return { time: "now", shifts: [{ amount: 0 - amount, unit }] }; }

Amount = [0-9]|1..9| { return Number(text()); }

Unit
  = &[smhdwy]i unit:$("second"i / "minute"i / "hour"i / "day"i / "wee"i [kK] / "month"i / "year"i) "s"i? !NameChar {
      return unit.toLowerCase();
    }

BareChar = NameChar / [#%*+\-./:?@\\^~]

// ---- JSON (RFC 8259), for documents and for the JSON form ----

DocumentStart "an object or an array" = &[{[]

Document = DocumentStart json:JsonValue { return at(options.document(json, range())); }

JsonValue
  = value:(JsonString / JsonObject / JsonArray / JsonScalar) { options.countPart(offset()); return at(value); }

JsonObject = JsonOpenObject _ members:JsonMember|.., Comma| _ "}" { options.leave(); return options.object(members); }

JsonMember = key:JsonString _ ":" _ value:JsonValue { return { key, value, start: offset() }; }

JsonArray = JsonOpenArray _ items:JsonValue|.., Comma| _ "]" { options.leave(); return items; }

JsonOpenObject "a JSON value" = "{" { options.enter(offset()); }

JsonOpenArray "a JSON value" = "[" { options.enter(offset()); }

JsonString "a JSON string"
  = '"' ([^"\\\0-\x1F]+ / "\\" (["\\/bfnrt] / "u" [0-9a-f]i|4|))* '"' { return JSON.parse(text()); }

JsonScalar "a JSON value"
  = "-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+\-]? [0-9]+)? { return options.number(text()); }
  / "null" { return null; }
  / "true" { return true; }
  / "false" { return false; }

// ---- Space ----

Comma = _ "," _

__ "space" = Space+

_ "space" = Space*

Space = [ \t-\r\u0085\u00A0\u1680\u2000-\u200B\u2028\u2029\u202F\u205F\u3000\uFEFF]
