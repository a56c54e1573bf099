// The `filter[binding]` of filterparams, such as `!a&(b|c)`. `!` binds tightest, then `&`, then
// `|`. `conditionOf` gives the condition that an alias names.

{
  const { host, conditionOf } = options;
}

Binding = _ @Or _

Or = args:And|1.., _ "|" _| { return args.length === 1 ? args[0] : { kind: "or", args }; }

And = args:Term|1.., _ "&" _| { return args.length === 1 ? args[0] : { kind: "and", args }; }

Term
  = "!" _ arg:(Group / Nested) { return host.not(arg); }
  / Group
  / Alias

Group = Open _ inner:Or _ ")" { return host.leave(inner); }

Nested = Enter inner:Term { return host.leave(inner); }

Open = "(" { host.enter(offset()); }

Enter = !"(" { host.enter(offset()); }

Alias "an alias" = name:$[a-z0-9_.\-]i+ { return conditionOf(host.token(name, range())); }

_ "space" = [ \t-\r]*
