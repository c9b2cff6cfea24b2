//! The syntax tree of Lua 5.4. Names, numerals and strings are as the source has them.

pub type Text<'a> = &'a [u8];

pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    pub returned: Option<Vec<Expr<'a>>>,
}

pub enum Statement<'a> {
    Empty,
    Assign { targets: Vec<Expr<'a>>, values: Vec<Expr<'a>> },
    Call(Expr<'a>),
    Label(Text<'a>),
    Break,
    Goto(Text<'a>),
    Do(Block<'a>),
    While { condition: Expr<'a>, body: Block<'a> },
    Repeat { body: Block<'a>, until: Expr<'a> },
    If { arms: Vec<(Expr<'a>, Block<'a>)>, otherwise: Option<Block<'a>> },
    Count { name: Text<'a>, bounds: Vec<Expr<'a>>, body: Block<'a> },
    Iterate { names: Vec<Text<'a>>, sources: Vec<Expr<'a>>, body: Block<'a> },
    Function { path: Vec<Text<'a>>, method: Option<Text<'a>>, function: Function<'a> },
    LocalFunction { name: Text<'a>, function: Function<'a> },
    Local { names: Vec<Local<'a>>, values: Vec<Expr<'a>> },
}

pub struct Local<'a> {
    pub name: Text<'a>,
    pub attribute: Option<Text<'a>>,
}

pub struct Function<'a> {
    /// The last may be `...`.
    pub parameters: Vec<Text<'a>>,
    pub body: Block<'a>,
}

pub enum Expr<'a> {
    /// `nil`, `true`, `false`, `...`, a numeral or a string.
    Literal(Text<'a>),
    Name(Text<'a>),
    Function(Box<Function<'a>>),
    Table(Vec<Field<'a>>),
    /// Brackets cut a call's results down to one, so they are kept.
    Bracketed(Box<Expr<'a>>),
    Index {
        table: Box<Expr<'a>>,
        key: Box<Expr<'a>>,
    },
    Member {
        table: Box<Expr<'a>>,
        name: Text<'a>,
    },
    Call {
        callee: Box<Expr<'a>>,
        method: Option<Text<'a>>,
        arguments: Vec<Expr<'a>>,
    },
    Unary {
        operator: Text<'a>,
        operand: Box<Expr<'a>>,
    },
    Binary {
        left: Box<Expr<'a>>,
        operator: Text<'a>,
        right: Box<Expr<'a>>,
    },
}

pub enum Field<'a> {
    Keyed { key: Expr<'a>, value: Expr<'a> },
    Named { name: Text<'a>, value: Expr<'a> },
    Listed(Expr<'a>),
}
