//! A subset of SQL's `SELECT`.

use std::num::ParseIntError;

use super::ast::{Column, Direction, Expr, Kind, Operator, Ordering, Select, Source};

kasami::grammar! {
    #[nocase] #[skip(Space, Comment)]
    #[left("or")] #[left("and")] #[prefix("not")]
    #[nonassoc("=", "<>", "<", ">")] #[postfix(In)]
    #[left("+", "-")] #[left("*", "/")] #[prefix("-")]
    #[error(ParseIntError)]
    #[require(lr1)] #[recover]
    pub struct Sql {
        Statement: Select<'input> -> Select ";"?;

        Select: Select<'input>
            -> "select" distinct:"distinct"? columns:Column+ % ","
               "from" from:Source
               filter:("where" Expr)?
               groups:("group" "by" Expr+ % ",")?
               order:("order" "by" Ordering+ % ",")?
               limit:("limit" Integer)?
            => {
                Select {
                    is_distinct: distinct.is_some(),
                    columns,
                    from,
                    filter,
                    groups: groups.unwrap_or_default(),
                    order: order.unwrap_or_default(),
                    limit,
                }
            };

        Column: Column<'input>
            -> "*" => { Column::All }
             | value:Expr alias:Alias? => { Column::One { value, alias } };
        Alias: &'input str -> "as"? name:Name => { name };

        Source: Source<'input>
            -> Table
             | left:Source outer:"left"? "join" right:Table "on" on:Expr => {
                   Source::Join { left: left.into(), right: right.into(), on, is_outer: outer.is_some() }
               };
        Table: Source<'input>
            -> name:Name alias:Alias? => { Source::Table { name, alias } }
             | "(" query:Select ")" alias:Alias => { Source::Query { query: query.into(), alias } };

        Ordering: Ordering<'input>
            -> key:Expr direction:Direction? => { Ordering { key, direction: direction.unwrap_or_default() } };
        Direction: Direction
            -> "asc" => { Direction::Ascending }
             | "desc" => { Direction::Descending };

        #[expected("an expression")]
        Expr: Expr<'input>
            -> a:Expr "or" b:Expr => { Operator::Or.of(a, b) }
             | a:Expr "and" b:Expr => { Operator::And.of(a, b) }
             | a:Expr "=" b:Expr => { Operator::Equal.of(a, b) }
             | a:Expr "<>" b:Expr => { Operator::NotEqual.of(a, b) }
             | a:Expr "<" b:Expr => { Operator::Less.of(a, b) }
             | a:Expr ">" b:Expr => { Operator::Greater.of(a, b) }
             | a:Expr "+" b:Expr => { Operator::Add.of(a, b) }
             | a:Expr "-" b:Expr => { Operator::Subtract.of(a, b) }
             | a:Expr "*" b:Expr => { Operator::Multiply.of(a, b) }
             | a:Expr "/" b:Expr => { Operator::Divide.of(a, b) }
             | "not" a:Expr => |span| { Kind::Not(a).at(span) }
             | "-" a:Expr => |span| { Kind::Negate(a).at(span) }
             | value:Expr "in" "(" list:Expr+ % "," ")" as In => |span| { Kind::In { value, list }.at(span) }
             | "(" inner:Expr ")" => |span| { Expr { span, ..inner } }
             | kind:Operand => |span| { kind.at(span) };

        Operand: Kind<'input>
            -> "null" => { Kind::Null }
             | number:Integer => { Kind::Integer(number) }
             | text:Text => { Kind::Text(text) }
             | name:Name => { Kind::Column { table: None, name } }
             | table:Name "." name:Name => { Kind::Column { table: Some(table), name } }
             | function:Name "(" arguments:Expr* % "," ")" => { Kind::Call { function, arguments } }
             | "case" arms:("when" Expr "then" Expr)+
               otherwise:("else" Expr)? "end" => { Kind::Case { arms, otherwise } };

        Integer: u64 -> digits:Digits => { digits.parse()? };

        #[token] #[expected("a name")]
        Name -> ('a'..='z' | 'A'..='Z' | '_') ('a'..='z' | 'A'..='Z' | '_' | '0'..='9')*;
        #[token] #[expected("a number")]
        Digits -> '0'..='9'+;
        #[token] Text -> "'" (any - "'" | "''")* "'";
        Space -> (' ' | '\t' | '\r' | '\n')+;
        Comment -> "--" (any - '\n')*;
    }
}
