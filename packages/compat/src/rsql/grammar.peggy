// RSQL, which is FIQL with quoted arguments, lists, and words for the logical operators.
// `compare` in compare.ts gives a comparison its meaning. An argument keeps its backslashes, so
// that `compare` can tell the plain star `\*` from the wildcard `*`. In an unquoted argument a
// backslash escapes nothing, so it is doubled here.

{
  const { host, compare } = options;
}

Filter = _ @Or _

Or = args:And|1.., (_ "," / __ "or" &[ \t]) _| { return host.junction("or", args); }

And = args:Term|1.., (_ ";" / __ "and" &[ \t]) _| { return host.junction("and", args); }

Term
  = Open _ inner:Or _ ")" { return host.leave(inner); }
  / path:Selector _ operator:Operator _ args:Arguments {
      host.count("conditions", range());
      return compare(path, operator, args, host.origin(range()));
    }

Selector "a field name" = name:Unreserved { return host.path(name, range()); }

Operator "an operator" = op:$("=" [a-z]i* "=" / "!=" / [<>] "="?) { return host.token(op, range()); }

Arguments
  = "(" _ @Argument|1.., _ "," _| _ ")"
  / argument:Argument { return [argument]; }

Argument "a value"
  = body:Quoted { return host.token(body, range()); }
  / bare:Unreserved { return { ...host.token(bare.replaceAll("\\", "\\\\"), range()), isBare: true }; }

Quoted
  = "'" @$([^'\\]+ / "\\" .)* "'"
  / '"' @$([^"\\]+ / "\\" .)* '"'

Unreserved = $[^"'();,=!~<> ]+

Open = "(" { host.enter(offset()); }

__ "space" = [ \t]+

_ "space" = [ \t]*
