%start Block
%left 'or'
%left 'and'
%left '<' '>' '<=' '>=' '~=' '=='
%left '|'
%left '~'
%left '&'
%left '<<' '>>'
%right '..'
%left '+' '-'
%left '*' '/' '//' '%'
%right 'not' '#'
%right '^'
%%
Block: Stats | Stats Return;
Stats: | Stats Stat;
Return: 'return' OptExps | 'return' OptExps ';';
Exp: 'nil' | 'false' | 'true' | '...' | 'Numeral' | 'String' | 'function' Body | Prefix | Table
   | Exp 'or' Exp | Exp 'and' Exp
   | Exp '<' Exp | Exp '>' Exp | Exp '<=' Exp | Exp '>=' Exp | Exp '~=' Exp | Exp '==' Exp
   | Exp '|' Exp | Exp '~' Exp | Exp '&' Exp | Exp '<<' Exp | Exp '>>' Exp | Exp '..' Exp
   | Exp '+' Exp | Exp '-' Exp | Exp '*' Exp | Exp '/' Exp | Exp '//' Exp | Exp '%' Exp | Exp '^' Exp
   | 'not' Exp | '#' Exp | '-' Exp %prec 'not' | '~' Exp %prec 'not';
Exps: Exp | Exps ',' Exp;
OptExps: | Exps;
Prefix: Var | Call | '(' Exp ')';
Var: 'Name' | Prefix '[' Exp ']' | Prefix '.' 'Name';
Vars: Var | Vars ',' Var;
Call: Prefix Args | Prefix ':' 'Name' Args;
Args: '(' OptExps ')' | Table | 'String';
Table: '{' '}' | '{' Fields '}' | '{' Fields Separator '}';
Fields: Field | Fields Separator Field;
Separator: ',' | ';';
Field: '[' Exp ']' '=' Exp | 'Name' '=' Exp | Exp;
Body: '(' Parameters ')' Block 'end';
Parameters: | Names | Names ',' '...' | '...';
Names: 'Name' | Names ',' 'Name';
Stat: ';' | Vars '=' Exps | Call | '::' 'Name' '::' | 'break' | 'goto' 'Name'
    | 'do' Block 'end' | 'while' Exp 'do' Block 'end' | 'repeat' Block 'until' Exp
    | 'if' Arms 'end' | 'if' Arms 'else' Block 'end'
    | 'for' 'Name' '=' Exp ',' Exp 'do' Block 'end' | 'for' 'Name' '=' Exp ',' Exp ',' Exp 'do' Block 'end'
    | 'for' Names 'in' Exps 'do' Block 'end'
    | 'function' Path Body | 'function' Path ':' 'Name' Body | 'local' 'function' 'Name' Body
    | 'local' Locals | 'local' Locals '=' Exps;
Arms: Exp 'then' Block | Arms 'elseif' Exp 'then' Block;
Path: 'Name' | Path '.' 'Name';
Locals: Local | Locals ',' Local;
Local: 'Name' | 'Name' '<' 'Name' '>';
