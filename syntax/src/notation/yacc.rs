//! `#[yacc(…)]`, in which a yacc file's precedence is printed and read back.
//!
//! ```text
//! #[words] #[prefer(shift)] #[yacc(left("-"))] #[yacc(precedence("NEG"))]
//! e -> "-" e #[yacc(prec("NEG"))] | e "-" e | "N";
//! ```

use std::ops::Range;

use super::header::Header;
use super::literal::Literal;
use super::parser::{Parsed, Parser};
use super::token::{Bracket, TokenKind};
use crate::model::{Expr, ExprKind, Fixity, Level, Mode, Yacc, YaccMarks};

const FIXITIES: [Fixity; 4] = [Fixity::Left, Fixity::Right, Fixity::NonAssoc, Fixity::Unspecified];

impl Parser<'_> {
    /// What the header's `#[yacc]` attributes declare.
    pub(super) fn yacc(&mut self, header: &Header) -> Yacc {
        let mut yacc = Yacc::default();
        for attribute in &header.yacc {
            if self.mode != Mode::Words {
                self.report(&attribute.place, "`#[yacc]` is about tokens; add `#[words]`");
                break;
            }
            for field in &attribute.fields {
                _ = self.field(field, |parser| parser.yacc_declaration(&mut yacc));
            }
        }
        yacc
    }

    fn yacc_declaration(&mut self, yacc: &mut Yacc) -> Parsed<()> {
        if self.eat_word(&["no_default_prec"]) {
            yacc.needs_prec = true;
            return Ok(());
        }
        let Some(fixity) = FIXITIES.into_iter().find(|fixity| self.eat_word(&[fixity.name()]))
        else {
            return Err(
                self.expected("`left`, `right`, `nonassoc`, `precedence` or `no_default_prec`")
            );
        };
        let inside = self.round_brackets()?;
        let fields = self.fields(inside);
        let operators = fields.iter().map(|field| self.field(field, Self::yacc_token));
        yacc.levels.push(Level { fixity, operators: operators.collect::<Parsed<_>>()? });
        Ok(())
    }

    /// The marks after an alternative of so many items.
    pub(super) fn yacc_marks(&mut self, len: usize) -> Parsed<YaccMarks> {
        let mut marks = YaccMarks::default();
        if !self.sees("#")
            || *self.peek(1) != TokenKind::Open(Bracket::Square)
            || self.attribute_name(self.at + 1) != "yacc"
        {
            return Ok(marks);
        }
        self.eat("#");
        let attribute = self.tokens.inside(self.at);
        self.skip();
        let inside = self.field(&(attribute.start + 1..attribute.end), Self::round_brackets)?;
        for field in self.fields(inside) {
            self.field(&field, |parser| parser.yacc_mark(len, &mut marks))?;
        }
        Ok(marks)
    }

    fn yacc_mark(&mut self, len: usize, marks: &mut YaccMarks) -> Parsed<()> {
        let Some(word @ ("prec" | "action" | "after")) = self.word() else {
            return Err(self.expected("`prec`, `action` or `after`"));
        };
        self.at += 1;
        let inside = self.round_brackets()?;
        self.field(&inside, |parser| {
            match word {
                "prec" => marks.prec = Some(parser.yacc_token()?),
                "action" => marks.actions.push(parser.number_up_to(len)?),
                _ => marks.after = Some(parser.number_up_to(u32::MAX as usize)?),
            }
            Ok(())
        })
    }

    fn round_brackets(&mut self) -> Parsed<Range<usize>> {
        self.eat_bracket(Bracket::Round).ok_or_else(|| self.expected("`(`"))
    }

    fn yacc_token(&mut self) -> Parsed<Expr> {
        let place = self.here();
        match &self.string("a token in quotes")?[..] {
            "" => Err(self.report(&place, "a token is not empty")),
            word => Ok(ExprKind::Literal(Mode::Words.units(word)).at(&place)),
        }
    }

    fn number_up_to(&mut self, most: usize) -> Parsed<usize> {
        match self.literal("a number")? {
            Literal::Number(number) if number <= most as u64 => Ok(number as usize),
            _ => Err(self.report_from(self.at - 1, format!("expected a number up to {most}"))),
        }
    }
}
