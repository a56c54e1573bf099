// The `filter` of queryfy. `&&` and `||` have the same precedence, and apply from left to right.

{{
  const WORDS = new Map(Object.entries({
    true: true, on: true, yes: true, false: false, off: false, no: false, null: null, nil: null, nul: null,
  }));
}}

{
  const { host, like } = options;

  // `a || b && c` means `(a or b) and c`, so a chain can nest deeply without any parentheses. For
  // the limit on depth, an `or` inside an `and` is one level, as it is in the native filter.
  const depths = new Map();
  const depthIn = (kind, arg) => (depths.get(arg) ?? 0) + (kind === "and" && arg.kind === "or" ? 1 : 0);

  function chain(head, links) {
    let node = head;
    let run;
    for (const { kind, term, start } of links) {
      if (run?.kind !== kind) {
        run = { kind, args: [node] };
        depths.set(run, depthIn(kind, node));
        node = run;
      }
      run.args.push(term);
      depths.set(run, Math.max(depths.get(run), depthIn(kind, term)));
      host.checkDepth(depths.get(run), start);
    }
    return node;
  }
}

Filter = _ @Chain _

Chain = head:Term links:(_ @Link)* { return chain(head, links); }

Link = kind:(And / Or) _ term:Term { return { kind, term, start: offset() }; }

And '"&&"' = ("&&" / ("and" / "AND") WordEnd) { return "and"; }

Or '"||"' = ("||" / ("or" / "OR") WordEnd) { return "or"; }

Term
  = Open _ inner:Chain _ ")" { return host.leave(inner); }
  / path:Field _ test:Test {
      const node = host.test(path, test.operator, [test.value], range());
      return test.negated ? host.not(node) : node;
    }

Test
  = operator:Like _ value:Pattern { return { operator, value }; }
  / operator:NotLike _ value:Pattern { return { operator, value, negated: true }; }
  / operator:Equality _ value:Value { return { operator, value }; }
  / operator:Order _ value:Ordered { return { operator, value }; }

Field "a field name" = name:$([a-z]i [a-z0-9_]i*) { return host.path(name, range()); }

Like "an operator" = ("=~" / "like" / "LIKE") { return host.token(like("like"), range()); }

NotLike "an operator" = ("!=~" / "not" __ "like" / "NOT" __ "LIKE") { return host.token(like("like"), range()); }

Equality "an operator"
  = ("!=" !"~" / "<>" / "neq" / "NEQ" / ("is" __ "not" / "IS" __ "NOT" / "not" __ "is" / "NOT" __ "IS")) {
      return host.token("ne", range());
    }
  / ("==" / "=" !"~" / "eq" / "EQ" / "is" / "IS") { return host.token("eq", range()); }

Order "an operator"
  = ("<=" / "le" / "LE") { return host.token("le", range()); }
  / ("<" !">" / "lt" / "LT") { return host.token("lt", range()); }
  / (">=" / "ge" / "GE") { return host.token("ge", range()); }
  / (">" / "gt" / "GT") { return host.token("gt", range()); }

Value "a value" = value:(Number / String / Word) { return host.token(value, range()); }

Ordered "a number or a quoted string" = value:(Number / String) { return host.token(value, range()); }

Pattern "a quoted pattern" = value:String { return host.token(value, range()); }

Word = word:$([a-z]+ / [A-Z]+) WordEnd &{ return WORDS.has(word.toLowerCase()); } {
    return WORDS.get(word.toLowerCase());
  }

Number = number:$([+\-]? [0-9]+ ("." [0-9]+)? ("e" [0-9]+)?) { return { number }; }

String
  = "'" body:$([^'\\]+ / "\\" .)* "'" { return host.unescape(body); }
  / '"' body:$([^"\\]+ / "\\" .)* '"' { return host.unescape(body); }

Open = "(" { host.enter(offset()); }

WordEnd = ![a-z0-9_]i

__ "space" = [ \t-\r]+

_ "space" = [ \t-\r]*
