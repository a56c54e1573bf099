// The `filter` of whereable. Every value is text here, even `5` or `null`. The binder then reads it
// by the type of its field.

{
  const { host } = options;
}

Filter = _ @Or _

Or = args:And|1.., _ "or"i WordEnd _| { return host.junction("or", args); }

And = args:Term|1.., _ "and"i WordEnd _| { return host.junction("and", args); }

Term
  = Open _ inner:Or _ ")" { return host.leave(inner); }
  / path:Column _ test:Test { return host.test(path, test.operator, test.values, range()); }

Test
  = operator:(@Symbol _ / @Word Gap) value:Value { return { operator, values: [value] }; }
  / operator:In _ "(" _ values:Item|1.., _ "," _| _ ")" { return { operator, values }; }
  / operator:Between Gap low:Value _ "and"i Gap high:Value { return { operator, values: [low, high] }; }

Column "a field name" = name:$[a-z0-9_]i+ { return host.path(name, range()); }

Symbol "an operator"
  = symbol:("=" / "!=" / "<>" / ">=" / ">" / "<=" / "<") {
      const op = { "=": "eq", "!=": "ne", "<>": "ne", ">=": "ge", ">": "gt", "<=": "le", "<": "lt" }[symbol];
      return host.token(op, range());
    }

Word "an operator"
  = word:("eq"i / "ne"i / "gte"i / "gt"i / "lte"i / "lt"i) ![a-z_]i {
      return host.token(word.toLowerCase().replace("te", "e"), range());
    }

In "an operator" = "in"i WordEnd { return host.token("in", range()); }

Between "an operator" = "between"i ![a-z_]i { return host.token("between", range()); }

Gap "a space and a value" = [ \t-\r]+ / &['"]

Value "a value" = value:(Quoted / @bare:$[^ \t-\r)]+ !{ return /^['"]|['"]$/.test(bare); }) {
    return host.token(value, range());
  }

Item "a value" = value:(Quoted / @bare:$[^ \t-\r),]+ !{ return /^['"]|['"]$/.test(bare); }) {
    return host.token(value, range());
  }

Quoted
  = "'" body:$([^'\\]+ / "\\" . / "''")* "'" { return body.replace(/\\(['"\\])|'(')/g, "$1$2"); }
  / '"' body:$([^"\\]+ / "\\" .)* '"' { return host.unescape(body); }

Open = "(" { host.enter(offset()); }

WordEnd = ![a-z0-9_]i

_ "space" = [ \t-\r]*
