// Generated from ../automata.toml by tests/textbook_macros.rs.

kasami::automaton! {
    struct CaseDfaLaterB {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q1;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
    struct CaseDfaContainsAb {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
    struct CaseDfaContainsAba {
        #[start(q0)]
        #[accept(q3)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q3;
        (q2, 'b') -> q0;
        (q3, 'a') -> q3;
        (q3, 'b') -> q3;
    }
    struct CaseDfaEndsWithAb {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q1;
        (q2, 'b') -> q0;
    }
    struct CaseDfaEndsWithAbaOrA {
        #[start(q0)]
        #[accept(q1, q3)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q3;
        (q2, 'b') -> q0;
        (q3, 'a') -> q1;
        (q3, 'b') -> q2;
    }
    struct CaseDfaEvenZeros {
        #[start(q0)]
        #[accept(q0)]
        (q0, '0') -> q1;
        (q0, '1') -> q0;
        (q1, '0') -> q0;
        (q1, '1') -> q1;
    }
    struct CaseDfaEvenZerosAtLeastTwo {
        #[start(q0)]
        #[accept(q2)]
        (q0, '0') -> q1;
        (q0, '1') -> q0;
        (q1, '0') -> q2;
        (q1, '1') -> q1;
        (q2, '0') -> q1;
        (q2, '1') -> q2;
    }
    struct CaseDfaExactlyOneA {
        #[start(q0)]
        #[accept(q1)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> dead;
        (q1, 'b') -> q1;
        (dead, 'a') -> dead;
        (dead, 'b') -> dead;
    }
    struct CaseDfaAtLeastOneA {
        #[start(q0)]
        #[accept(q1)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q1;
    }
    struct CaseDfaContains01 {
        #[start(q0)]
        #[accept(q2)]
        (q0, '0') -> q1;
        (q0, '1') -> q0;
        (q1, '0') -> q1;
        (q1, '1') -> q2;
        (q2, '0') -> q2;
        (q2, '1') -> q2;
    }
    struct CaseDfaOddOnes {
        #[start(q0)]
        #[accept(q1)]
        (q0, '0') -> q0;
        (q0, '1') -> q1;
        (q1, '0') -> q1;
        (q1, '1') -> q0;
    }
    struct CaseDfaStartsWithAbb {
        #[start(q0)]
        #[accept(q3)]
        (q0, 'a') -> q1;
        (q0, 'b') -> dead;
        (q1, 'a') -> dead;
        (q1, 'b') -> q2;
        (q2, 'a') -> dead;
        (q2, 'b') -> q3;
        (q3, 'a') -> q3;
        (q3, 'b') -> q3;
        (dead, 'a') -> dead;
        (dead, 'b') -> dead;
    }
    struct CaseDfaLengthTwo {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q1;
        (q1, 'a') -> q2;
        (q1, 'b') -> q2;
    }
    struct CaseDfaLengthAtLeastTwo {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q1;
        (q1, 'a') -> q2;
        (q1, 'b') -> q2;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
    struct CaseDfaEveryAFollowedByB {
        #[start(q0)]
        #[accept(q0)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'b') -> q0;
    }
    struct CaseDfaAaThenLaterBb {
        #[start(q0)]
        #[accept(q4)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q2;
        (q1, 'b') -> q0;
        (q2, 'a') -> q2;
        (q2, 'b') -> q3;
        (q3, 'a') -> q2;
        (q3, 'b') -> q4;
        (q4, 'a') -> q4;
        (q4, 'b') -> q4;
    }
    struct CaseDfaEveryAaFollowedByBb {
        #[start(q0)]
        #[accept(q0, q1)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q2;
        (q1, 'b') -> q0;
        (q2, 'a') -> q2;
        (q2, 'b') -> q3;
        (q3, 'b') -> q0;
    }
    struct CaseDfaFirstBitSetsParity {
        #[start(q0)]
        #[accept(q1)]
        (q0, '0') -> q1;
        (q0, '1') -> q2;
        (q1, '0') -> q2;
        (q1, '1') -> q2;
        (q2, '0') -> q1;
        (q2, '1') -> q1;
    }
    struct CaseDfaLengthOneModFive {
        #[start(q0)]
        #[accept(q1)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q1;
        (q1, 'a') -> q2;
        (q1, 'b') -> q2;
        (q2, 'a') -> q3;
        (q2, 'b') -> q3;
        (q3, 'a') -> q4;
        (q3, 'b') -> q4;
        (q4, 'a') -> q0;
        (q4, 'b') -> q0;
    }
    struct CaseDfaLengthNotOneModThree {
        #[start(q0)]
        #[accept(q0, q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q1;
        (q1, 'a') -> q2;
        (q1, 'b') -> q2;
        (q2, 'a') -> q0;
        (q2, 'b') -> q0;
    }
    struct CaseDfaBinaryMultipleOfFive {
        #[start(r0)]
        #[accept(r0)]
        (r0, '0') -> r0;
        (r0, '1') -> r1;
        (r1, '0') -> r2;
        (r1, '1') -> r3;
        (r2, '0') -> r4;
        (r2, '1') -> r0;
        (r3, '0') -> r1;
        (r3, '1') -> r2;
        (r4, '0') -> r3;
        (r4, '1') -> r4;
    }
    struct CaseDfaAvoids100 {
        #[start(q0)]
        #[accept(q0, q1, q2)]
        (q0, '0') -> q0;
        (q0, '1') -> q1;
        (q1, '0') -> q2;
        (q1, '1') -> q1;
        (q2, '0') -> dead;
        (q2, '1') -> q1;
        (dead, '0') -> dead;
        (dead, '1') -> dead;
    }
    struct CaseDfaOddPositionsAreOne {
        #[start(q0)]
        #[accept(q0, q1)]
        (q0, '1') -> q1;
        (q1, '0') -> q0;
        (q1, '1') -> q0;
    }
    struct CaseDfaEqual01And10 {
        #[start(q0)]
        #[accept(q0, q1, q3)]
        (q0, '0') -> q1;
        (q0, '1') -> q3;
        (q1, '0') -> q1;
        (q1, '1') -> q2;
        (q2, '0') -> q1;
        (q2, '1') -> q2;
        (q3, '0') -> q4;
        (q3, '1') -> q3;
        (q4, '0') -> q4;
        (q4, '1') -> q3;
    }
    struct CaseDfaAsThenBs {
        #[start(q0)]
        #[accept(q0, q1)]
        (q0, 'a') -> q0;
        (q0, 'b') -> q1;
        (q1, 'b') -> q1;
    }
    struct CaseDfaEvenRunOfZeros {
        #[start(q0)]
        #[accept(q0)]
        (q0, '0') -> q1;
        (q1, '0') -> q0;
    }
    struct CaseNfaRepeated10 {
        #[start(q0)]
        #[accept(q2)]
        (q0, '1') -> q1;
        (q1, '0') -> q0 | q2;
    }
    struct CaseEnfaRepeated10 {
        #[start(q0)]
        #[accept(q2)]
        (q0, '1') -> q1;
        (q1, '0') -> q2;
        (q2, empty) -> q0;
    }
    struct CaseEnfaAaaOrAbRepeated {
        #[start(q0)]
        #[accept(q4)]
        (q0, 'a') -> q1 | q3;
        (q1, 'a') -> q2;
        (q2, 'a') -> q4;
        (q3, 'b') -> q4;
        (q4, empty) -> q0;
    }
    struct CaseEnfaZerosOnesTwos {
        #[start(q0)]
        #[accept(q2)]
        (q0, '0') -> q0;
        (q0, empty) -> q1;
        (q1, '1') -> q1;
        (q1, empty) -> q2;
        (q2, '2') -> q2;
    }
    struct CaseNfaZerosOnesTwos {
        #[start(q0)]
        #[accept(q0, q1, q2)]
        (q0, '0') -> q0;
        (q0, '1') -> q1;
        (q0, '2') -> q2;
        (q1, '1') -> q1;
        (q1, '2') -> q2;
        (q2, '2') -> q2;
    }
    struct CaseEnfaTwoSilentBranches {
        #[start(A)]
        #[accept(D)]
        (A, '0') -> A;
        (A, '1') -> C;
        (A, empty) -> B | C;
        (B, '1') -> D;
        (C, '0') -> B;
        (C, '1') -> D;
        (D, '0') -> D;
        (D, '1') -> D;
    }
    struct CaseNfaTwoSilentBranchesRemoved {
        #[start(A)]
        #[accept(D)]
        (A, '0') -> A | B;
        (A, '1') -> C | D;
        (B, '1') -> D;
        (C, '0') -> B;
        (C, '1') -> D;
        (D, '0') -> D;
        (D, '1') -> D;
    }
    struct CaseSubsetsTwoStates {
        #[start(q0)]
        #[accept(q0)]
        (q0, 'a') -> q0;
        (q0, 'b') -> q1;
        (q1, 'a') -> q1;
        (q1, 'b') -> q0 | q1;
    }
    struct CaseSubsetsWithMissingMove {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q0 | q1;
        (q0, 'b') -> q2;
        (q1, 'a') -> q0;
        (q1, 'b') -> q1;
        (q2, 'b') -> q0 | q1;
    }
    struct CaseSubsetsThreeLetters {
        #[start(q0)]
        #[accept(q3)]
        (q0, '0') -> q0 | q4;
        (q0, '1') -> q4;
        (q0, '2') -> q2 | q3;
        (q1, '1') -> q4;
        (q2, '0') -> q2;
        (q2, '2') -> q3;
        (q3, '1') -> q1 | q4;
        (q4, '0') -> q1;
        (q4, '1') -> q2;
        (q4, '2') -> q1 | q2;
    }
    struct CaseSubsetsTwoAcceptingStates {
        #[start(q0)]
        #[accept(q2, q3)]
        (q0, 'a') -> q1 | q2;
        (q0, 'b') -> q2;
        (q1, 'a') -> q2;
        (q1, 'b') -> q1 | q3;
        (q2, 'a') -> q0;
        (q2, 'b') -> q0 | q1;
        (q3, 'a') -> q2;
        (q3, 'b') -> q1 | q2;
    }
    struct CaseSubsetsTwoAcceptingStatesResult {
        #[start(s0)]
        #[accept(s12, s2, s02, s013, s012, s123, s0123)]
        (s0, 'a') -> s12;
        (s0, 'b') -> s2;
        (s12, 'a') -> s02;
        (s12, 'b') -> s013;
        (s2, 'a') -> s0;
        (s2, 'b') -> s01;
        (s02, 'a') -> s012;
        (s02, 'b') -> s012;
        (s013, 'a') -> s12;
        (s013, 'b') -> s123;
        (s01, 'a') -> s12;
        (s01, 'b') -> s123;
        (s012, 'a') -> s012;
        (s012, 'b') -> s0123;
        (s123, 'a') -> s02;
        (s123, 'b') -> s0123;
        (s0123, 'a') -> s012;
        (s0123, 'b') -> s0123;
    }
    #[allow(unreachable_states)]
    struct CaseMinimiseNineStates {
        #[start(q0)]
        #[accept(q2)]
        (q0, '0') -> q1;
        (q0, '1') -> q5;
        (q1, '0') -> q6;
        (q1, '1') -> q2;
        (q2, '0') -> q0;
        (q2, '1') -> q2;
        (q3, '0') -> q2;
        (q3, '1') -> q6;
        (q4, '0') -> q7;
        (q4, '1') -> q5;
        (q5, '0') -> q2;
        (q5, '1') -> q6;
        (q6, '0') -> q6;
        (q6, '1') -> q4;
        (q7, '0') -> q6;
        (q7, '1') -> q2;
        (q8, '0') -> q2;
        (q8, '1') -> q8;
    }
    struct CaseMinimiseNineStatesResult {
        #[start(p04)]
        #[accept(p2)]
        (p04, '0') -> p17;
        (p04, '1') -> p5;
        (p6, '0') -> p6;
        (p6, '1') -> p04;
        (p17, '0') -> p6;
        (p17, '1') -> p2;
        (p5, '0') -> p2;
        (p5, '1') -> p6;
        (p2, '0') -> p04;
        (p2, '1') -> p2;
    }
    #[allow(unreachable_states)]
    struct CaseMinimiseHalfUnreachable {
        #[start(q0)]
        #[accept(q3)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q0;
        (q1, 'b') -> q2;
        (q2, 'a') -> q3;
        (q2, 'b') -> q1;
        (q3, 'a') -> q3;
        (q3, 'b') -> q0;
        (q4, 'a') -> q3;
        (q4, 'b') -> q5;
        (q5, 'a') -> q6;
        (q5, 'b') -> q4;
        (q6, 'a') -> q5;
        (q6, 'b') -> q6;
        (q7, 'a') -> q6;
        (q7, 'b') -> q3;
    }
    #[allow(unreachable_states)]
    struct CaseMinimiseAfterSubsets {
        #[start(q0)]
        #[accept(q3, q4)]
        (q0, 'a') -> q0;
        (q0, 'b') -> q0 | q2;
        (q1, 'a') -> q3;
        (q1, 'b') -> q2 | q3;
        (q2, 'a') -> q4;
        (q3, 'a') -> q4;
    }
    struct CaseArdenNestedLoops {
        #[start(q1)]
        #[accept(q3)]
        (q1, 'a') -> q1 | q2;
        (q2, 'a') -> q3;
        (q2, 'b') -> q1 | q2;
        (q3, 'a') -> q2;
    }
    struct CaseArdenPairsOfDifferentLetters {
        #[start(q1)]
        #[accept(q1)]
        (q1, 'a') -> q2;
        (q1, 'b') -> q3;
        (q2, 'a') -> q4;
        (q2, 'b') -> q1;
        (q3, 'a') -> q1;
        (q3, 'b') -> q4;
        (q4, 'a') -> q4;
        (q4, 'b') -> q4;
    }
    struct CaseArdenBAfterOddAs {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q0;
        (q1, 'b') -> q1 | q2;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
    struct CaseDfaEvenAs {
        #[start(p)]
        #[accept(p)]
        (p, 'a') -> q;
        (p, 'b') -> p;
        (q, 'a') -> p;
        (q, 'b') -> q;
    }
    struct CaseDfaOddBs {
        #[start(x)]
        #[accept(y)]
        (x, 'a') -> x;
        (x, 'b') -> y;
        (y, 'a') -> y;
        (y, 'b') -> x;
    }
    struct CaseDfaOddAs {
        #[start(p)]
        #[accept(q)]
        (p, 'a') -> q;
        (p, 'b') -> p;
        (q, 'a') -> p;
        (q, 'b') -> q;
    }
    struct CaseDfaEvenBs {
        #[start(x)]
        #[accept(x)]
        (x, 'a') -> x;
        (x, 'b') -> y;
        (y, 'a') -> y;
        (y, 'b') -> x;
    }
    struct CaseProductEvenAsAndOddBs {
        #[start(px)]
        #[accept(py)]
        (px, 'a') -> qx;
        (px, 'b') -> py;
        (qx, 'a') -> px;
        (qx, 'b') -> qy;
        (py, 'a') -> qy;
        (py, 'b') -> px;
        (qy, 'a') -> py;
        (qy, 'b') -> qx;
    }
    struct CaseDifferenceEvenAsWithoutOddBs {
        #[start(px)]
        #[accept(px)]
        (px, 'a') -> qx;
        (px, 'b') -> py;
        (qx, 'a') -> px;
        (qx, 'b') -> qy;
        (py, 'a') -> qy;
        (py, 'b') -> px;
        (qy, 'a') -> py;
        (qy, 'b') -> qx;
    }
    struct CaseUnionOddAsOrEvenBs {
        #[start(s)]
        #[accept(q, x)]
        (s, empty) -> p | x;
        (p, 'a') -> q;
        (p, 'b') -> p;
        (q, 'a') -> p;
        (q, 'b') -> q;
        (x, 'a') -> x;
        (x, 'b') -> y;
        (y, 'a') -> y;
        (y, 'b') -> x;
    }
    struct CaseDfaRepeatedAb {
        #[start(q0)]
        #[accept(q0)]
        (q0, 'a') -> q1;
        (q1, 'b') -> q0;
    }
    struct CaseReversalOfRepeatedAb {
        #[start(q0)]
        #[accept(q0)]
        (q0, 'b') -> q1;
        (q1, 'a') -> q0;
    }
    struct CaseReversalWithTwoAcceptingStates {
        #[start(s)]
        #[accept(q0)]
        (s, empty) -> q0 | q1;
        (q0, 'a') -> q0;
        (q1, 'b') -> q0 | q1;
    }
    struct CaseConcatenationOfAlternations {
        #[start(q0)]
        #[accept(r0)]
        (q0, 'a') -> q1;
        (q0, empty) -> r0;
        (q1, 'b') -> q0;
        (r0, 'b') -> r1;
        (r1, 'a') -> r0;
    }
    struct CaseStarOfEndsWithAb {
        #[start(s)]
        #[accept(s)]
        (s, empty) -> q0;
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q1;
        (q2, 'b') -> q0;
        (q2, empty) -> s;
    }
    struct CaseComplementOfContainsAbb {
        #[start(q0)]
        #[accept(q0, q1, q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q1;
        (q2, 'b') -> q3;
        (q3, 'a') -> q3;
        (q3, 'b') -> q3;
    }
    struct CaseComplementOfContainsAb {
        #[start(q0)]
        #[accept(q0, q1)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q1;
        (q1, 'b') -> q2;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
    struct CaseAutomatonOfThreeStates {
        #[start(S)]
        #[accept(F)]
        (S, '0') -> A | F;
        (S, '1') -> B | F;
        (A, '0') -> S;
        (A, '1') -> B | F;
        (B, '0') -> A;
        (B, '1') -> S;
    }
    struct CaseAutomatonOfContainsOne {
        #[start(S)]
        #[accept(F)]
        (S, '0') -> S;
        (S, '1') -> A | F;
        (A, '0') -> A | F;
        (A, '1') -> A | F;
    }
    #[allow(unreachable_states)]
    struct CaseAutomatonOfWithEpsilonRules {
        #[start(A)]
        #[accept(B, D, F)]
        (A, '0') -> B;
        (A, '1') -> F;
        (B, '0') -> A;
        (B, '1') -> F;
        (C, '0') -> C;
        (C, '1') -> A;
        (D, '0') -> A;
        (D, '1') -> D;
        (E, '0') -> C;
        (E, '1') -> A;
        (F, '0') -> A;
        (F, '1') -> B;
    }
    struct CaseAutomatonOfXyz {
        #[start(X)]
        #[accept(F)]
        (X, '0') -> Y | F;
        (X, '1') -> Z;
        (Y, '0') -> X;
        (Y, '1') -> Y | F;
        (Z, '0') -> Z;
        (Z, '1') -> X;
    }
    struct CaseAutomatonOfContainsB {
        #[start(q0)]
        #[accept(q1)]
        (q0, 'a') -> q0;
        (q0, 'b') -> q1;
        (q1, 'a') -> q1;
        (q1, 'b') -> q1;
    }
    struct CaseAutomatonOfEndsWith10 {
        #[start(A)]
        #[accept(C)]
        (A, '0') -> A;
        (A, '1') -> B;
        (B, '0') -> C;
        (B, '1') -> B;
        (C, '0') -> A;
        (C, '1') -> B;
    }
    struct CaseAutomatonOfAtLeastThreeAs {
        #[start(A)]
        #[accept(D)]
        (A, 'a') -> B;
        (A, 'b') -> A;
        (B, 'a') -> C;
        (B, 'b') -> B;
        (C, 'a') -> D;
        (C, 'b') -> C;
        (D, 'a') -> D;
        (D, 'b') -> D;
    }
    struct CaseAutomatonOfLaterA {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q1;
        (q1, 'a') -> q2;
        (q1, 'b') -> q1;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
    struct CaseAutomatonOfAThenBs {
        #[start(A)]
        #[accept(F)]
        (A, 'a') -> B;
        (B, 'b') -> B | F;
    }
    struct CaseAutomatonOfLoopToStart {
        #[start(A)]
        #[accept(F)]
        (A, 'a') -> B;
        (A, 'b') -> C;
        (B, 'b') -> B | F;
        (C, 'a') -> A | F;
    }
    struct CaseAutomatonOfContainsAa {
        #[start(q0)]
        #[accept(q2)]
        (q0, 'a') -> q1;
        (q0, 'b') -> q0;
        (q1, 'a') -> q2;
        (q1, 'b') -> q0;
        (q2, 'a') -> q2;
        (q2, 'b') -> q2;
    }
}

declared! {
    automaton:
    "dfa-later-b" => CaseDfaLaterB,
    "dfa-contains-ab" => CaseDfaContainsAb,
    "dfa-contains-aba" => CaseDfaContainsAba,
    "dfa-ends-with-ab" => CaseDfaEndsWithAb,
    "dfa-ends-with-aba-or-a" => CaseDfaEndsWithAbaOrA,
    "dfa-even-zeros" => CaseDfaEvenZeros,
    "dfa-even-zeros-at-least-two" => CaseDfaEvenZerosAtLeastTwo,
    "dfa-exactly-one-a" => CaseDfaExactlyOneA,
    "dfa-at-least-one-a" => CaseDfaAtLeastOneA,
    "dfa-contains-01" => CaseDfaContains01,
    "dfa-odd-ones" => CaseDfaOddOnes,
    "dfa-starts-with-abb" => CaseDfaStartsWithAbb,
    "dfa-length-two" => CaseDfaLengthTwo,
    "dfa-length-at-least-two" => CaseDfaLengthAtLeastTwo,
    "dfa-every-a-followed-by-b" => CaseDfaEveryAFollowedByB,
    "dfa-aa-then-later-bb" => CaseDfaAaThenLaterBb,
    "dfa-every-aa-followed-by-bb" => CaseDfaEveryAaFollowedByBb,
    "dfa-first-bit-sets-parity" => CaseDfaFirstBitSetsParity,
    "dfa-length-one-mod-five" => CaseDfaLengthOneModFive,
    "dfa-length-not-one-mod-three" => CaseDfaLengthNotOneModThree,
    "dfa-binary-multiple-of-five" => CaseDfaBinaryMultipleOfFive,
    "dfa-avoids-100" => CaseDfaAvoids100,
    "dfa-odd-positions-are-one" => CaseDfaOddPositionsAreOne,
    "dfa-equal-01-and-10" => CaseDfaEqual01And10,
    "dfa-as-then-bs" => CaseDfaAsThenBs,
    "dfa-even-run-of-zeros" => CaseDfaEvenRunOfZeros,
    "nfa-repeated-10" => CaseNfaRepeated10,
    "enfa-repeated-10" => CaseEnfaRepeated10,
    "enfa-aaa-or-ab-repeated" => CaseEnfaAaaOrAbRepeated,
    "enfa-zeros-ones-twos" => CaseEnfaZerosOnesTwos,
    "nfa-zeros-ones-twos" => CaseNfaZerosOnesTwos,
    "enfa-two-silent-branches" => CaseEnfaTwoSilentBranches,
    "nfa-two-silent-branches-removed" => CaseNfaTwoSilentBranchesRemoved,
    "subsets-two-states" => CaseSubsetsTwoStates,
    "subsets-with-missing-move" => CaseSubsetsWithMissingMove,
    "subsets-three-letters" => CaseSubsetsThreeLetters,
    "subsets-two-accepting-states" => CaseSubsetsTwoAcceptingStates,
    "subsets-two-accepting-states-result" => CaseSubsetsTwoAcceptingStatesResult,
    "minimise-nine-states" => CaseMinimiseNineStates,
    "minimise-nine-states-result" => CaseMinimiseNineStatesResult,
    "minimise-half-unreachable" => CaseMinimiseHalfUnreachable,
    "minimise-after-subsets" => CaseMinimiseAfterSubsets,
    "arden-nested-loops" => CaseArdenNestedLoops,
    "arden-pairs-of-different-letters" => CaseArdenPairsOfDifferentLetters,
    "arden-b-after-odd-as" => CaseArdenBAfterOddAs,
    "dfa-even-as" => CaseDfaEvenAs,
    "dfa-odd-bs" => CaseDfaOddBs,
    "dfa-odd-as" => CaseDfaOddAs,
    "dfa-even-bs" => CaseDfaEvenBs,
    "product-even-as-and-odd-bs" => CaseProductEvenAsAndOddBs,
    "difference-even-as-without-odd-bs" => CaseDifferenceEvenAsWithoutOddBs,
    "union-odd-as-or-even-bs" => CaseUnionOddAsOrEvenBs,
    "dfa-repeated-ab" => CaseDfaRepeatedAb,
    "reversal-of-repeated-ab" => CaseReversalOfRepeatedAb,
    "reversal-with-two-accepting-states" => CaseReversalWithTwoAcceptingStates,
    "concatenation-of-alternations" => CaseConcatenationOfAlternations,
    "star-of-ends-with-ab" => CaseStarOfEndsWithAb,
    "complement-of-contains-abb" => CaseComplementOfContainsAbb,
    "complement-of-contains-ab" => CaseComplementOfContainsAb,
    "automaton-of-three-states" => CaseAutomatonOfThreeStates,
    "automaton-of-contains-one" => CaseAutomatonOfContainsOne,
    "automaton-of-with-epsilon-rules" => CaseAutomatonOfWithEpsilonRules,
    "automaton-of-xyz" => CaseAutomatonOfXyz,
    "automaton-of-contains-b" => CaseAutomatonOfContainsB,
    "automaton-of-ends-with-10" => CaseAutomatonOfEndsWith10,
    "automaton-of-at-least-three-as" => CaseAutomatonOfAtLeastThreeAs,
    "automaton-of-later-a" => CaseAutomatonOfLaterA,
    "automaton-of-a-then-bs" => CaseAutomatonOfAThenBs,
    "automaton-of-loop-to-start" => CaseAutomatonOfLoopToStart,
    "automaton-of-contains-aa" => CaseAutomatonOfContainsAa,
}
