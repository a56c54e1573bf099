// rquery's JSON (RFC 8259) with a position for each value, and the SQL list that `$in` may hold in
// a string. An object becomes a Map whose keys are tokens, so `__proto__` is an ordinary key, and
// a key that is repeated keeps both of its conditions.

{
  const { host } = options;
}

Json = _ @Value _

Value = value:(Object / Array / String / Scalar) { return host.token(value, range()); }

Object = OpenObject _ members:Member|.., Comma| _ "}" { return host.leave(new Map(members)); }

Member = @Key _ ":" _ @Value

Key "a key in double quotes" = key:String { return host.token(key, { start: offset() + 1, end: range().end - 1 }); }

Array = OpenArray _ items:Value|.., Comma| _ "]" { return host.leave(items); }

OpenObject "a JSON value" = "{" { host.enter(offset()); }

OpenArray "a JSON value" = "[" { host.enter(offset()); }

String "a JSON value" = '"' ([^"\\\0-\x1F]+ / "\\" (["\\/bfnrt] / "u" [0-9a-f]i|4|))* '"' { return JSON.parse(text()); }

Scalar "a JSON value"
  = number:$("-"? ("0" / [1-9] [0-9]*) ("." [0-9]+)? ([eE] [+\-]? [0-9]+)?) { return { number }; }
  / word:("null" / "true" / "false") { return JSON.parse(word); }

SqlList = _ "(" _ @SqlItem|.., Comma| _ ")" _

SqlItem "a quoted string, a number or NULL" = value:SqlValue { return host.token(value, range()); }

SqlValue
  = "'" body:$([^']+ / "''")* "'" { return body.replaceAll("''", "'"); }
  / '"' body:$([^"]+ / '""')* '"' { return body.replaceAll('""', '"'); }
  / number:$([+\-]? [0-9]+ ("." [0-9]+)? ([eE] [+\-]? [0-9]+)?) { return { number }; }
  / word:("null"i / "true"i / "false"i) { return JSON.parse(word.toLowerCase()); }

Comma = _ "," _

_ "space" = [ \t\n\r]*
