// Generated from ../pdas.toml by tests/textbook_macros.rs.

kasami::pda! {
    struct CasePdaAnBn {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, empty, Z) -> (qf, Z);
    }
    struct CasePdaOneExtraB {
        #[start(q1, Z)]
        #[accept(qf)]
        (q1, 'a', Z) -> (q1, A Z);
        (q1, 'a', A) -> (q1, A A);
        (q1, 'b', A) -> (q2, empty);
        (q2, 'b', A) -> (q2, empty);
        (q2, 'b', Z) -> (q3, Z);
        (q3, empty, Z) -> (qf, Z);
    }
    struct CasePda0n1n {
        #[start(q0, Z)]
        #[accept(q0, qf)]
        (q0, '0', Z) -> (q1, X Z);
        (q1, '0', X) -> (q1, X X);
        (q1, '1', X) -> (q2, empty);
        (q2, '1', X) -> (q2, empty);
        (q2, empty, Z) -> (qf, Z);
    }
    struct CasePdaAnBnCm {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, 'c', Z) -> (qf, Z);
        (qf, 'c', Z) -> (qf, Z);
    }
    struct CasePdaAnBmCn {
        #[start(q1, Z)]
        #[accept(qf)]
        (q1, 'a', Z) -> (q1, A Z);
        (q1, 'a', A) -> (q1, A A);
        (q1, 'b', A) -> (q2, A);
        (q2, 'b', A) -> (q2, A);
        (q2, 'c', A) -> (q3, empty);
        (q3, 'c', A) -> (q3, empty);
        (q3, empty, Z) -> (qf, Z);
    }
    struct CasePdaAsAreTheSum {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, 'c', A) -> (q2, empty);
        (q2, 'c', A) -> (q2, empty);
        (q2, empty, Z) -> (qf, Z);
    }
    struct CasePdaBsAreTheSum {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, 'b', Z) -> (q1, B Z);
        (q1, 'b', B) -> (q1, B B);
        (q1, 'c', B) -> (q2, empty);
        (q2, 'c', B) -> (q2, empty);
        (q2, empty, Z) -> (qf, Z);
    }
    struct CasePdaCsAreTheSum {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q0, B A);
        (q0, 'b', B) -> (q0, B B);
        (q0, 'c', B) -> (q1, empty);
        (q1, 'c', B) -> (q1, empty);
        (q1, 'c', A) -> (q1, empty);
        (q1, empty, Z) -> (qf, Z);
    }
    struct CasePdaAnB2nPushTwo {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A A Z);
        (q0, 'a', A) -> (q0, A A A);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, empty, Z) -> (qf, Z);
    }
    struct CasePdaAnB2nPopEveryOther {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q1, A);
        (q1, 'b', A) -> (q2, empty);
        (q2, 'b', A) -> (q1, A);
        (q2, empty, Z) -> (qf, Z);
    }
    struct CasePdaMarkedPalindromesNonempty {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'b', Z) -> (q0, B Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q0, B A);
        (q0, 'a', B) -> (q0, A B);
        (q0, 'b', B) -> (q0, B B);
        (q0, 'c', A) -> (q1, A);
        (q0, 'c', B) -> (q1, B);
        (q1, 'a', A) -> (q1, empty);
        (q1, 'b', B) -> (q1, empty);
        (q1, empty, Z) -> (qf, Z);
    }
    struct CasePdaMarkedPalindromes {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'b', Z) -> (q0, B Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q0, B A);
        (q0, 'a', B) -> (q0, A B);
        (q0, 'b', B) -> (q0, B B);
        (q0, 'c', Z) -> (q1, Z);
        (q0, 'c', A) -> (q1, A);
        (q0, 'c', B) -> (q1, B);
        (q1, 'a', A) -> (q1, empty);
        (q1, 'b', B) -> (q1, empty);
        (q1, empty, Z) -> (qf, Z);
    }
    struct CasePdaEqualCounts {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'b', Z) -> (q0, B Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', B) -> (q0, B B);
        (q0, 'a', B) -> (q0, empty);
        (q0, 'b', A) -> (q0, empty);
        (q0, empty, Z) -> (qf, Z);
    }
    struct CasePdaEqualCountsDeterministic {
        #[start(even, Z)]
        #[accept(even)]
        (even, 'a', Z) -> (uneven, A Z);
        (even, 'b', Z) -> (uneven, B Z);
        (uneven, 'a', A) -> (uneven, A A);
        (uneven, 'b', B) -> (uneven, B B);
        (uneven, 'a', B) -> (uneven, empty);
        (uneven, 'b', A) -> (uneven, empty);
        (uneven, empty, Z) -> (even, Z);
    }
    struct CasePdaZerosThenSomeOnes {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, '0', Z) -> (q0, Z);
        (q0, '1', Z) -> (qf, Z);
        (qf, '1', Z) -> (qf, Z);
    }
    struct CasePdaZerosThenOnesIdleLoop {
        #[start(s, Z)]
        #[accept(s, p)]
        (s, empty, Z) -> (s, Z);
        (s, '0', Z) -> (s, Z);
        (s, '1', Z) -> (p, Z);
        (p, '1', Z) -> (p, Z);
    }
    struct CasePdaAnBnEmptyStack {
        #[start(q0, Z)]
        #[accept(empty_stack)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, empty, Z) -> (q1, empty);
    }
    struct CasePdaNoBottomMarker {
        #[start(q)]
        #[accept(p)]
        (q, 'a', empty) -> (q, A);
        (q, 'b', empty) -> (q, B);
        (q, 'c', empty) -> (p, empty);
        (p, 'a', A) -> (p, empty);
        (p, 'b', B) -> (p, empty);
    }
    struct CasePdaLongerABlock {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', Z) -> (q0, A Z);
        (q0, 'a', A) -> (q0, A A);
        (q0, empty, A) -> (q2, empty);
        (q0, 'b', A) -> (q1, empty);
        (q1, 'b', A) -> (q1, empty);
        (q1, empty, A) -> (q2, empty);
        (q2, empty, A) -> (q2, empty);
        (q2, empty, Z) -> (qf, Z);
    }
    struct CasePdaEvenPalindromesNonempty {
        #[start(qs, Z)]
        #[accept(q2)]
        (qs, 'a', Z) -> (qs, A Z);
        (qs, 'b', Z) -> (qs, B Z);
        (qs, 'a', B) -> (qs, A B);
        (qs, 'b', A) -> (qs, B A);
        (qs, 'a', A) -> (qs, A A) | (q1, empty);
        (qs, 'b', B) -> (qs, B B) | (q1, empty);
        (q1, 'a', A) -> (q1, empty);
        (q1, 'b', B) -> (q1, empty);
        (q1, empty, Z) -> (q2, Z);
    }
    struct CasePdaEvenPalindromes {
        #[start(q0, Z)]
        #[accept(qf)]
        (q0, 'a', empty) -> (q0, A);
        (q0, 'b', empty) -> (q0, B);
        (q0, empty, empty) -> (q1, empty);
        (q1, 'a', A) -> (q1, empty);
        (q1, 'b', B) -> (q1, empty);
        (q1, empty, Z) -> (qf, Z);
    }
    struct CasePdaOneOrTwoBsPerA {
        #[start(qs, Z)]
        #[accept(q3, q6)]
        (qs, 'a', Z) -> (q1, A Z) | (q4, A A Z);
        (q1, 'a', A) -> (q1, A A);
        (q1, 'b', A) -> (q2, empty);
        (q2, 'b', A) -> (q2, empty);
        (q2, empty, Z) -> (q3, Z);
        (q4, 'a', A) -> (q4, A A A);
        (q4, 'b', A) -> (q5, empty);
        (q5, 'b', A) -> (q5, empty);
        (q5, empty, Z) -> (q6, Z);
    }
    struct CaseTwoStacksAnBnCn {
        #[stacks(2)]
        #[start(q0, Z, Z)]
        #[accept(q3)]
        (q0, 'a', empty, empty) -> (q0, A, empty);
        (q0, 'b', A, empty) -> (q1, A, B);
        (q1, 'b', A, B) -> (q1, A, B B);
        (q1, 'c', A, B) -> (q2, empty, empty);
        (q2, 'c', A, B) -> (q2, empty, empty);
        (q2, empty, Z, Z) -> (q3, Z, Z);
    }
    struct CaseTwoStacksAnBnCnEmptyStacks {
        #[stacks(2)]
        #[start(q0)]
        #[accept(empty_stack)]
        (q0, 'a', empty, empty) -> (q0, A, empty);
        (q0, 'b', A, empty) -> (q1, A, B);
        (q1, 'b', A, B) -> (q1, A, B B);
        (q1, 'c', A, B) -> (q2, empty, empty);
        (q2, 'c', A, B) -> (q2, empty, empty);
    }
    struct CaseTwoStacksAnB2nCn {
        #[stacks(2)]
        #[start(q0, Z, Z)]
        #[accept(q3)]
        (q0, 'a', empty, empty) -> (q0, A A, C);
        (q0, 'b', A, empty) -> (q1, empty, empty);
        (q1, 'b', A, empty) -> (q1, empty, empty);
        (q1, 'c', Z, C) -> (q2, Z, empty);
        (q2, 'c', Z, C) -> (q2, Z, empty);
        (q2, empty, Z, Z) -> (q3, Z, Z);
    }
    struct CaseTwoStacksCrossedBlocks {
        #[stacks(2)]
        #[start(q0, Z, Z)]
        #[accept(q4)]
        (q0, 'a', empty, empty) -> (q0, A, empty);
        (q0, 'b', A, empty) -> (q1, A, B);
        (q1, 'b', empty, empty) -> (q1, empty, B);
        (q1, 'c', A, empty) -> (q2, empty, empty);
        (q2, 'c', A, empty) -> (q2, empty, empty);
        (q2, 'd', Z, B) -> (q3, Z, empty);
        (q3, 'd', Z, B) -> (q3, Z, empty);
        (q3, empty, Z, Z) -> (q4, Z, Z);
    }
    struct CasePdaFromGreibachGrammar {
        #[start(q, S)]
        #[accept(empty_stack)]
        (q, empty, S) -> (q, T0 C C);
        (q, empty, C) -> (q, T0 S) | (q, T1 S) | (q, T0);
        (q, '0', T0) -> (q, empty);
        (q, '1', T1) -> (q, empty);
    }
    struct CasePdaFromGreibachGrammarRealTime {
        #[start(q, S)]
        #[accept(empty_stack)]
        (q, '0', S) -> (q, C C);
        (q, '0', C) -> (q, S) | (q, empty);
        (q, '1', C) -> (q, S);
    }
    struct CasePdaFromLeftRecursiveGrammar {
        #[start(q, S)]
        #[accept(empty_stack)]
        (q, empty, S) -> (q, A S) | (q, empty);
        (q, empty, A) -> (q, T0 A T1) | (q, A T1) | (q, T0 T1);
        (q, '0', T0) -> (q, empty);
        (q, '1', T1) -> (q, empty);
    }
    struct CasePdaFromCyclicGrammar {
        #[start(q, S)]
        #[accept(empty_stack)]
        (q, empty, S) -> (q, T0 S T1) | (q, A);
        (q, empty, A) -> (q, A T0) | (q, S) | (q, empty);
        (q, '0', T0) -> (q, empty);
        (q, '1', T1) -> (q, empty);
    }
    struct CasePdaRepeatedMirrorBlocks {
        #[start(q0, Z)]
        #[accept(empty_stack)]
        (q0, 'b', Z) -> (q0, X Z);
        (q0, empty, Z) -> (q0, empty);
        (q0, 'b', X) -> (q0, X X);
        (q0, 'a', X) -> (q1, X);
        (q1, 'b', X) -> (q1, empty);
        (q1, 'a', Z) -> (q0, Z);
    }
    struct CasePdaAtMostAsManyOnes {
        #[start(q0, Z)]
        #[accept(empty_stack)]
        (q0, '0', Z) -> (q0, X Z);
        (q0, '0', X) -> (q0, X X);
        (q0, '1', X) -> (q1, empty);
        (q1, '1', X) -> (q1, empty);
        (q1, empty, X) -> (q1, empty);
        (q1, empty, Z) -> (q1, empty);
    }
    struct CasePdaRepeatedBitBlocks {
        #[start(q0, S)]
        #[accept(empty_stack)]
        (q0, '1', S) -> (q0, A S);
        (q0, empty, S) -> (q0, empty);
        (q0, '1', A) -> (q0, A A);
        (q0, '0', A) -> (q1, A);
        (q1, '1', A) -> (q1, empty);
        (q1, '0', S) -> (q0, S);
    }
}

declared! {
    pda:
    "pda-an-bn" => CasePdaAnBn,
    "pda-one-extra-b" => CasePdaOneExtraB,
    "pda-0n-1n" => CasePda0n1n,
    "pda-an-bn-cm" => CasePdaAnBnCm,
    "pda-an-bm-cn" => CasePdaAnBmCn,
    "pda-as-are-the-sum" => CasePdaAsAreTheSum,
    "pda-bs-are-the-sum" => CasePdaBsAreTheSum,
    "pda-cs-are-the-sum" => CasePdaCsAreTheSum,
    "pda-an-b2n-push-two" => CasePdaAnB2nPushTwo,
    "pda-an-b2n-pop-every-other" => CasePdaAnB2nPopEveryOther,
    "pda-marked-palindromes-nonempty" => CasePdaMarkedPalindromesNonempty,
    "pda-marked-palindromes" => CasePdaMarkedPalindromes,
    "pda-equal-counts" => CasePdaEqualCounts,
    "pda-equal-counts-deterministic" => CasePdaEqualCountsDeterministic,
    "pda-zeros-then-some-ones" => CasePdaZerosThenSomeOnes,
    "pda-zeros-then-ones-idle-loop" => CasePdaZerosThenOnesIdleLoop,
    "pda-an-bn-empty-stack" => CasePdaAnBnEmptyStack,
    "pda-no-bottom-marker" => CasePdaNoBottomMarker,
    "pda-longer-a-block" => CasePdaLongerABlock,
    "pda-even-palindromes-nonempty" => CasePdaEvenPalindromesNonempty,
    "pda-even-palindromes" => CasePdaEvenPalindromes,
    "pda-one-or-two-bs-per-a" => CasePdaOneOrTwoBsPerA,
    "two-stacks-an-bn-cn" => CaseTwoStacksAnBnCn,
    "two-stacks-an-bn-cn-empty-stacks" => CaseTwoStacksAnBnCnEmptyStacks,
    "two-stacks-an-b2n-cn" => CaseTwoStacksAnB2nCn,
    "two-stacks-crossed-blocks" => CaseTwoStacksCrossedBlocks,
    "pda-from-greibach-grammar" => CasePdaFromGreibachGrammar,
    "pda-from-greibach-grammar-real-time" => CasePdaFromGreibachGrammarRealTime,
    "pda-from-left-recursive-grammar" => CasePdaFromLeftRecursiveGrammar,
    "pda-from-cyclic-grammar" => CasePdaFromCyclicGrammar,
    "pda-repeated-mirror-blocks" => CasePdaRepeatedMirrorBlocks,
    "pda-at-most-as-many-ones" => CasePdaAtMostAsManyOnes,
    "pda-repeated-bit-blocks" => CasePdaRepeatedBitBlocks,
}
