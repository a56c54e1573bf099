// The `filter` of filter_param. An empty group `()` is no condition: it gives undefined, which
// `host.junction` leaves out.

{
  const { host, like } = options;
}

Filter = _ @Or _

Or = args:And|1.., _ "or" WordEnd _| { return host.junction("or", args); }

And = args:Term|1.., _ "and" WordEnd _| { return host.junction("and", args); }

Term
  = Test
  / "not" WordEnd _ arg:Primary { return arg && host.not(arg); }
  / Primary

Primary
  = Open _ inner:Or? _ ")" { return host.leave(inner ?? undefined); }
  / Test
  / Scope

Test
  = path:Attribute __ operator:Present { return host.test(path, operator, [], range()); }
  / path:Attribute __ operator:Operator Gap value:Operand { return host.test(path, operator, [value], range()); }

Scope
  = name:ScopeName "(" _ values:Literal|.., _ "," _| _ ")" {
      return { kind: "scope", name, values, origin: host.origin(range()) };
    }

ScopeName "a field name" = !("not" WordEnd) name:Name { return host.token(name, range()); }

Attribute "a field name" = name:$(Name ("." Name)?) { return host.path(name, range()); }

Name = $([a-z_]i [a-z0-9_]i*)

Present "an operator" = "pr" WordEnd { return host.token("present", range()); }

Operator "an operator" = op:OperatorWord WordEnd { return host.token(op, range()); }

OperatorWord
  = "eq_ci" { return "ieq"; }
  / "co" { return like("contains"); }
  / "sw" { return like("startswith"); }
  / "ew" { return like("endswith"); }
  / "eq" / "ne" / "gt" / "ge" / "lt" / "le"

Gap "a space and a value" = __ / &"("

Operand
  = Literal
  / Open _ value:Operand _ ")" { return host.leave(value); }

Literal "a value" = value:(Keyword / Number / String) { return host.token(value, range()); }

Keyword = word:("null" / "true" / "false") WordEnd { return word === "null" ? null : word === "true"; }

Number = digits:$("-"? [0-9]+ ("." [0-9]+)?) WordEnd { return { number: digits.replace(/^(-?)0+(?=\d)/, "$1") }; }

String
  = "'" body:$([^'\\]+ / "\\" .)* "'" { return host.unescape(body); }
  / '"' body:$([^"\\]+ / "\\" .)* '"' { return host.unescape(body); }

Open = "(" { host.enter(offset()); }

WordEnd = ![a-z0-9_]i

__ "space" = [ \t-\r]+

_ "space" = [ \t-\r]*
