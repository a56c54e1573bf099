// The SQL/JSON paths of `pathexists` (Path) and `pathmatches` (Predicate). It only recognises: the engine evaluates.
// No list of subscripts, second `**` or `$` inside a filter is allowed, since each can make the work exponential.

Path = _ Mode? "$" Accessor* _

Predicate = _ Mode? Or _

Mode = ("lax" / "strict") [ \t\r\n]+

Accessor
  = "." (Method / Name / String / Descendants / "*")
  / "[" _ ("*" / Subscript) _ "]"
  / _ "?" _ EnterFilter Or _ LeaveFilter

Descendants = "**" { if (++options.descents > 1) error("** stands only once."); }

Method = ("size" / "type") "()"

Subscript = Position ([ ]+ "to" [ ]+ Position)?

Position = "last" / "0" / [1-9] [0-9]|0..8|

EnterFilter = "(" { options.filters++; }

LeaveFilter = ")" { options.filters--; }

Or = And (_ "||" _ And)*

And = Test (_ "&&" _ Test)*

Test
  = "!" _ (Exists / Group)
  / Exists
  / Group
  / Operand (_ Comparison _ Operand / [ ]+ "starts" [ ]+ "with" [ ]+ String)

Group = "(" _ Or _ ")"

Exists = "exists" _ "(" _ Root Accessor* _ ")"

Comparison = "==" / "!=" / "<>" / "<=" / ">=" / "<" / ">"

Operand = Root Accessor* / String / Number / "true" / "false" / "null"

Root
  = "$" { if (options.filters > 0) error("$ does not stand inside a filter."); }
  / "@" { if (options.filters === 0) error("@ stands only inside a filter."); }

Name = [a-zA-Z_] [a-zA-Z0-9_]*

String = '"' ([^"\\\0-\x1F] / "\\" ["\\bfnrt])* '"'

Number = "-"? ("0" / [1-9] [0-9]|0..34|) ("." [0-9]|1..30|)?

_ "space" = [ \t\r\n]*
