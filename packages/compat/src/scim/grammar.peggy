// SCIM filters: RFC 7644, section 3.4.2.2. `checkSchema` refuses a schema URI that the endpoint
// does not have.

{
  const { host, checkSchema } = options;
}

Filter = _ @Or _

Attributes = _ @Listed|1.., _ "," _| _

Listed = path:Attribute { host.count("values", range()); return path; }

Or = args:And|1.., _ "or"i WordEnd _| { return host.junction("or", args); }

And = args:Term|1.., _ "and"i WordEnd _| { return host.junction("and", args); }

Term
  = Group
  / "not"i _ arg:Group { return host.not(arg); }
  / path:Attribute rest:(ValueFilter / __ @Test) {
      if (rest.where) return { kind: "any", path, where: rest.where, origin: host.origin(range()) };
      return host.test(path, rest.operator, rest.values, range());
    }

Group = Open _ inner:Or _ ")" { return host.leave(inner); }

ValueFilter = OpenBracket _ where:Or _ "]" { return host.leave({ where }); }

Test
  = operator:Present { return { operator, values: [] }; }
  / operator:Operator Gap value:Value { return { operator, values: [value] }; }

Attribute = schema:Schema? path:Path { if (schema) checkSchema(schema); return path; }

Schema "an attribute name" = @Uri ":"

Uri = uri:$(UriPart (":" UriPart &":")*) { return host.token(uri, range()); }

UriPart = [a-z0-9./_~%+\-]i+

Path "an attribute name" = name:$Name|1.., "."| { return host.path(name, range()); }

Name = [a-z$]i [a-z0-9_\-]i*

Present "an operator" = "pr"i WordEnd { return host.token("present", range()); }

Operator "an operator" = op:OperatorWord WordEnd { return host.token(op.toLowerCase(), range()); }

OperatorWord
  = "co"i { return "contains"; }
  / "sw"i { return "startswith"; }
  / "ew"i { return "endswith"; }
  / "eq"i / "ne"i / "gt"i / "ge"i / "lt"i / "le"i

Gap "a space and a value" = __

Value "a JSON value" = value:(Number / Parsed) { return host.token(value, range()); }

Number = number:$("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+\-]? [0-9]+)?) WordEnd { return { number }; }

Parsed
  = (("true" / "false" / "null") WordEnd / '"' ([^"\\\0-\x1F]+ / "\\" (["\\/bfnrt] / "u" [0-9a-f]i|4|))* '"') {
      return JSON.parse(text());
    }

Open = "(" { host.enter(offset()); }

OpenBracket = "[" { host.enter(offset()); }

WordEnd = ![a-z0-9_\-]i

__ "space" = [ \t-\r]+

_ "space" = [ \t-\r]*
