// Generated from ../grammars.toml by tests/textbook_macros.rs.

kasami::grammar! {
    struct CaseMarkedPalindromes {
        S -> "a" S "a" | "b" S "b" | "c";
    }
    struct Case0n1nNonempty {
        S -> "0" S "1" | "0" "1";
    }
    struct Case0n1n {
        S -> "0" S "1" | empty;
    }
    #[allow(empty_language)]
    struct CaseDoublingWithoutBaseCase {
        S -> S S;
    }
    struct CaseAnBAn {
        S -> "a" C "a";
        C -> "a" C "a" | "b";
    }
    struct CaseNonemptyWords {
        S -> "a" S | "b" S | "a" | "b";
    }
    struct CaseBalancedNonempty {
        S -> "a" S "b" | "a" "b" | S S;
    }
    struct CaseEqualCountsNonempty {
        S -> "a" B | "b" A;
        A -> "a" | "a" S | "b" A A;
        B -> "b" | "b" S | "a" B B;
    }
    struct CaseEvenLength {
        S -> A S | empty;
        A -> "a" "a" | "a" "b" | "b" "a" | "b" "b";
    }
    struct CaseArticleNounVerb {
        Sentence -> NounPhrase " " Predicate;
        NounPhrase -> Article " " Noun;
        Predicate -> Verb;
        Article -> "a" | "the";
        Noun -> "boy" | "dog";
        Verb -> "runs" | "walks";
    }
    struct CaseNounVerbNoun {
        S -> N V N;
        N -> "ram" | "apple" | "book";
        V -> "ate" | "read";
    }
    struct CaseFourLinkedBlocks {
        S -> "b" S "e" | P Q R;
        P -> "b" P "c" | empty;
        Q -> "c" Q "d" | empty;
        R -> "d" R "e" | empty;
    }
    struct CaseTwoOrMoreLettersManyTrees {
        S -> A A A | A A;
        A -> A A | "a" A | A "b" | "a" | "b";
    }
    struct CaseEqualCountsSwappedNames {
        S -> "b" B | "a" A;
        A -> "b" | "b" S | "a" A A;
        B -> "a" | "a" S | "b" B B;
    }
    struct CaseMutualRecursionThreeChoices {
        S -> "a" A S | "a";
        A -> S "b" A | S S | "b" "a";
    }
    struct CaseMutualRecursionTwoChoices {
        S -> "a" A S | "a";
        A -> S "b" A | "b" "a";
    }
    struct CaseEvenAsThenBs {
        S -> A B;
        A -> "a" "a" A | empty;
        B -> B "b" | empty;
    }
    struct CaseNestedAbWithTails {
        S -> "a" "b" S "c" B | empty;
        B -> "b" B | "b";
    }
    struct CasePrefixExpressions {
        E -> "+" E E | "*" E E | "-" E E | "x" | "y";
    }
    struct CaseZerosOneAnything {
        S -> A "1" B;
        A -> "0" A | empty;
        B -> "0" B | "1" B | empty;
    }
    struct CaseTwoPartSentences {
        S -> A "a" A "b" | B "b" B "a";
        A -> "a" A "b" | "b" A B | "d";
        B -> "a" B | "b" B | "a";
    }
    struct CasePostfixWithUnitCycle {
        E -> E T "+" | T;
        T -> T F "*" | F;
        F -> F P "↑" | P;
        P -> E | "id";
    }
    struct CasePostfixLayered {
        E -> E T "+" | T;
        T -> T F "*" | F;
        F -> F P "↑" | P;
        P -> "id";
    }
    struct CaseExpressionsWithIdentifiers {
        E -> I | E "+" E | E "*" E | "(" E ")";
        I -> "a" | "b" | I "a" | I "b" | I "0" | I "1";
    }
    struct CaseExpressionsFourOperators {
        E -> E "+" E | E "-" E | "(" E ")" | E "*" E | E "/" E | "-" E | "id" | "digit";
    }
    struct CaseSumProductAmbiguous {
        E -> E "+" E | E "*" E | "id";
    }
    struct CaseSumProductLayered {
        E -> E "+" T | T;
        T -> T "*" F | F;
        F -> "id";
    }
    struct CaseSumProductOfA {
        E -> E "+" E | E "*" E | "a";
    }
    struct CaseSumProductOfAAndB {
        S -> S "+" S | S "*" S | "a" | "b";
    }
    struct CaseBSeparatedByA {
        S -> S "a" S | "b";
    }
    struct CaseASeparatedByB {
        S -> S "b" S | "a";
    }
    struct CaseOddRunsOfA {
        S -> S "a" S | "a";
    }
    struct CaseAmbiguousThroughDetour {
        S -> "a" "b" S "b" | "a" A "b" | "a";
        A -> "a" A A "b" | "b" S;
    }
    struct CaseAmbiguousOnlyOnAab {
        S -> A B | "a" "a" B;
        A -> "a" | A "a";
        B -> "b";
    }
    struct CaseAmbiguousOnlyOnAabOtherStart {
        A -> B C | "a" "a" C;
        B -> "a" | B "a";
        C -> "b";
    }
    struct CaseAmbiguousRunsOfA {
        S -> A S | "a" "a" "a";
        A -> "a" | A "a";
    }
    struct CaseAmbiguousHandover {
        S -> "a" S | X;
        X -> "a" X | "a";
    }
    struct CaseEqualCountsInterleaved {
        S -> "a" S "b" S | "b" S "a" S | empty;
    }
    struct CaseEqualCounts {
        S -> S S | "a" S "b" | "b" S "a" | empty;
    }
    struct CaseDanglingElse {
        S -> "a" S | "a" S "b" S | empty;
    }
    struct CaseEqualBitsNonempty {
        S -> "0" A | "1" B;
        A -> "0" A A | "1" S | "1";
        B -> "1" B B | "0" S | "0";
    }
    struct CaseInherentlyAmbiguous {
        S -> A B | C;
        A -> "a" A "b" | "a" "b";
        B -> "c" B "d" | "c" "d";
        C -> "a" C "d" | "a" D "d";
        D -> "b" D "c" | "b" "c";
    }
    struct CaseSumProductBracketsAmbiguous {
        E -> E "+" E | E "*" E | "(" E ")" | "id";
    }
    struct CaseLengthTwo {
        S -> A A;
        A -> "a" | "b";
    }
    struct CaseAnyNumberOfAs {
        S -> "a" S | empty;
    }
    struct CaseAllWords {
        S -> "a" S | "b" S | empty;
    }
    struct CaseLengthAtLeastTwo {
        S -> B B A;
        B -> "a" | "b";
        A -> "a" A | "b" A | empty;
    }
    struct CaseLengthAtMostTwo {
        S -> A A;
        A -> "a" | "b" | empty;
    }
    struct CaseStartsAEndsB {
        S -> "a" A "b";
        A -> "a" A | "b" A | empty;
    }
    struct CaseEndsDiffer {
        S -> "a" A "b" | "b" A "a";
        A -> "a" A | "b" A | empty;
    }
    struct CaseEndsAgree {
        S -> "a" A "a" | "b" A "b" | "a" | "b" | empty;
        A -> "a" A | "b" A | empty;
    }
    struct CaseAnBnNonempty {
        S -> "a" S "b" | "a" "b";
    }
    struct CaseAnBn {
        S -> "a" S "b" | empty;
    }
    struct CasePalindromes {
        S -> "a" S "a" | "b" S "b" | "a" | "b" | empty;
    }
    struct CaseEvenPalindromes {
        S -> "a" S "a" | "b" S "b" | empty;
    }
    struct CaseAsThenBsNonempty {
        S -> A B;
        A -> "a" A | "a";
        B -> "b" B | "b";
    }
    struct CaseAnBnCmNonempty {
        S -> A B;
        A -> "a" A "b" | "a" "b";
        B -> "c" B | "c";
    }
    struct CaseAnBnCm {
        S -> A C;
        A -> "a" A "b" | empty;
        C -> "c" C | empty;
    }
    struct CaseAnCmBn {
        S -> "a" S "b" | "a" A "b";
        A -> "c" A | "c";
    }
    struct CaseAnBnCmDm {
        S -> A B;
        A -> "a" A "b" | "a" "b";
        B -> "c" B "d" | "c" "d";
    }
    struct CaseAnB2nNonempty {
        S -> "a" S "b" "b" | "a" "b" "b";
    }
    struct CaseAnBmCmDnNonempty {
        S -> "a" S "d" | "a" A "d";
        A -> "b" A "c" | "b" "c";
    }
    struct CaseAnBmCmDn {
        S -> "a" S "d" | A;
        A -> "b" A "c" | empty;
    }
    struct CaseAsAreTheSumNonempty {
        S -> "a" S "c" | "a" A "c";
        A -> "a" A "b" | "a" "b";
    }
    struct CaseAsAreTheSum {
        S -> "a" S "c" | A;
        A -> "a" A "b" | empty;
    }
    struct CaseBsAreTheSumNonempty {
        S -> A B;
        A -> "a" A "b" | "a" "b";
        B -> "b" B "c" | "b" "c";
    }
    struct CaseBsAreTheSum {
        S -> A B;
        A -> "a" A "b" | empty;
        B -> "b" B "c" | empty;
    }
    struct CaseEqualBits {
        S -> S S | "0" S "1" | "1" S "0" | empty;
    }
    struct CaseOnesOutnumberZeros {
        S -> A B C;
        A -> "0" A "1" | empty;
        B -> "1" B | "1";
        C -> "1" C "0" | empty;
    }
    struct CaseLeadingZerosOutnumberRest {
        S -> "0" S "0" | A;
        A -> "0" A "1" | B;
        B -> "0" B | "0";
    }
    struct CaseOnePairOfBlocksEqual {
        S -> S1 | S2;
        S1 -> A B;
        A -> "0" A "1" | empty;
        B -> "2" B | empty;
        S2 -> C D;
        C -> "0" C | empty;
        D -> "1" D "2" | empty;
    }
    struct CaseUnequalBlocks {
        S -> S1 | S2;
        S1 -> A B;
        A -> "a" A | "a";
        B -> "a" B "b" | empty;
        S2 -> C D;
        C -> "a" C "b" | empty;
        D -> "b" D | "b";
    }
    struct CaseLongerABlock {
        S -> "a" S "b" | A;
        A -> "a" A | "a";
    }
    struct CaseLongerBBlock {
        S -> "a" S "b" | B;
        B -> "b" B | "b";
    }
    struct CaseMoreAsThanBs {
        S -> E "a" S | E "a" E;
        E -> "a" E "b" E | "b" E "a" E | empty;
    }
    struct CaseMoreBsThanAs {
        S -> E "b" S | E "b" E;
        E -> "a" E "b" E | "b" E "a" E | empty;
    }
    struct CaseUnequalCounts {
        S -> A | B;
        A -> E "a" A | E "a" E;
        B -> E "b" B | E "b" E;
        E -> "a" E "b" E | "b" E "a" E | empty;
    }
    struct CaseA2nBnNonempty {
        S -> "a" "a" S "b" | "a" "a" "b";
    }
    struct CaseA2nBn {
        S -> "a" "a" S "b" | empty;
    }
    struct CaseAnB2n {
        S -> "a" S "b" "b" | empty;
    }
    struct CaseOneExtraA {
        S -> "a" S "b" | "a";
    }
    struct CaseOneExtraB {
        S -> "a" S "b" | "b";
    }
    struct CaseThreeExtraAs {
        S -> "a" S "b" | "a" "a" "a";
    }
    struct CaseThreeExtraBs {
        S -> "a" S "b" | "b" "b" "b";
    }
    struct Case0m1m2n {
        S -> S1 S2;
        S1 -> "0" S1 "1" | empty;
        S2 -> "2" S2 | empty;
    }
    struct CaseCsAreAWeightedSum {
        S -> "a" S "c" | B;
        B -> "b" B "c" "c" | empty;
    }
    struct CasePalindromeInsideAnBn {
        S -> "a" S "b" | P;
        P -> "a" P "a" | "b" P "b" | empty;
    }
    struct CaseAtMostThreeExtraAs {
        S -> "a" S "b" | A | B;
        A -> empty | "a" | "a" "a" | "a" "a" "a";
        B -> "b" B | "b";
    }
    struct CaseTwoToThreeBsPerA {
        S -> "a" S "b" "b" | "a" S "b" "b" "b" | empty;
    }
    struct CaseBlocksDifferByTwo {
        S -> "a" S "b" | "a" "a" | "b" "b";
    }
    struct CaseTwoExtraAsAndASum {
        S -> "a" "a" A;
        A -> "a" A "c" | B;
        B -> "b" B "c" | empty;
    }
    struct CaseBsNotAMultipleOfFive {
        A -> "a" A | "a" C;
        C -> "b" D | "b";
        D -> "b" E | "b";
        E -> "b" F | "b";
        F -> "b" G | "b";
        G -> "b" C;
    }
    struct CaseCsAreTheDifference {
        S -> S1 | S2;
        S1 -> "a" S1 "c" | A;
        A -> "a" A "b" | empty;
        S2 -> C D;
        C -> "a" C "b" | empty;
        D -> "b" D "c" | empty;
    }
    struct CaseTwoStarredGroups {
        S -> B C;
        B -> A B | empty;
        A -> "0" "1" "1" | "1";
        C -> D C | empty;
        D -> "0" "1";
    }
    struct CaseContainsATriple {
        S -> A B A;
        A -> "a" A | "b" A | empty;
        B -> "b" "b" "b" | "a" "a" "a";
    }
    struct CaseStartsWithAb {
        S -> S1 S2;
        S1 -> "a" "b";
        S2 -> "a" S2 | "b" S2 | empty;
    }
    struct CaseExactlyOneA {
        S -> A "a" A;
        A -> "b" A | empty;
    }
    struct CaseAtLeastOneA {
        S -> A "a" A;
        A -> "a" A | "b" A | empty;
    }
    struct CaseAtLeastThreeAs {
        S -> A "a" A "a" A "a" A;
        A -> "a" A | "b" A | empty;
    }
    #[allow(undefined_rules)]
    struct CaseUselessOrderMatters {
        S -> A B | "a";
        A -> "b";
    }
    #[allow(unused_rules, undefined_rules)]
    struct CaseUselessLeavesOneWord {
        S -> "a" B | "b" X;
        A -> B A | "b" S X | "a";
        B -> "a" S B | "b" B X;
        X -> S B D | "a" B X | "a" "d";
    }
    #[allow(unused_rules)]
    struct CaseUselessMutualRecursion {
        A -> "x" "y" "z" | X "y" "z" "z";
        X -> X "z" | "x" Y "z";
        Y -> "y" Y "y" | X "z";
        Z -> Z "y" | "z";
    }
    #[allow(unused_rules)]
    struct CaseUselessOneOfEachKind {
        S -> A | B D;
        A -> "a" A B "c";
        C -> B D C;
        D -> "a";
        B -> "b" B | "b";
        E -> "a" | B;
    }
    #[allow(unused_rules)]
    struct CaseUselessInsideALiveRule {
        S -> A B | C A;
        B -> B C | A B;
        A -> "a";
        C -> "a" B | "b";
    }
    #[allow(unused_rules)]
    struct CaseUselessOnlyUnreachable {
        S -> "a" A "a";
        A -> S "b" | "b" C C;
        C -> "a" C | "b";
        E -> "a" | "b";
    }
    #[allow(unused_rules, undefined_rules)]
    struct CaseUselessUndefinedAndUnreachable {
        S -> A "a" | "f";
        A -> S "b" B;
        B -> "b" C C;
        C -> "e" D | E "c" | "d";
        E -> "a" A | "b" B;
        F -> "b" E | "c";
    }
    #[allow(unused_rules)]
    struct CaseUselessStrayRule {
        S -> "a" | "a" A;
        A -> "a" B;
        B -> "a" A | "a";
        D -> "d" "d" "d";
    }
    #[allow(unused_rules, undefined_rules)]
    struct CaseUselessUndefinedUnit {
        S -> A B;
        A -> "a";
        B -> "b" | C;
        E -> "c";
    }
    #[allow(unused_rules)]
    struct CaseUselessEndlessD {
        S -> "a" A "a";
        A -> S "b" | "b" C C | D "a" A;
        C -> "a" "b" "b" | D D;
        E -> "a" C;
        D -> "a" D A;
    }
    struct CaseEpsilonOptionalB {
        S -> "a" A;
        A -> "b" | empty;
    }
    struct CaseEpsilonThreeNullablePositions {
        S -> A B A C;
        A -> "a" A | empty;
        B -> "b" B | empty;
        C -> "c";
    }
    struct CaseEpsilonAroundBb {
        B -> A "b" "b" A;
        A -> "a" A | "b" A | empty;
    }
    struct CaseEpsilonIndirectlyNullableStart {
        S -> "a" S | A B;
        A -> empty | "a" D;
        B -> empty | "b" D "a";
        D -> "b";
    }
    struct CaseEpsilonThreeRounds {
        S -> A B C;
        A -> "a" A "b" | empty;
        B -> "b" C | C A;
        C -> "a" C | empty;
    }
    struct CaseEpsilonWholeBodyNullable {
        S -> A B A;
        A -> "a" A | empty;
        B -> "b" B | empty;
    }
    #[allow(unused_rules)]
    struct CaseEpsilonOnlyNonterminals {
        S -> "a" S | A B;
        A -> empty;
        B -> empty;
        D -> "b";
    }
    struct CaseUnitChain {
        S -> A B;
        A -> "a";
        B -> C | "b";
        C -> D;
        D -> E;
        E -> "a";
    }
    struct CaseUnitChainWithRecursion {
        S -> A B;
        A -> "a";
        B -> C | "b";
        C -> D;
        D -> E | "b" C;
        E -> "a";
    }
    struct CaseUnitPrecedenceLayers {
        E -> T | E "+" T;
        T -> F | T "*" F;
        F -> I | "(" E ")";
        I -> "a" | "b" | I "a" | I "b" | I "0" | I "1";
    }
    struct CaseUnitCycle {
        S -> A | "b" "b";
        A -> B | "b";
        B -> S | "a";
    }
    struct CaseUnitSingle {
        A -> B C | B;
        B -> "e" | "b" "d";
        C -> "e" "c" | "d";
    }
    struct CaseUnitTwoSteps {
        S -> A B | "a";
        A -> "b" | B;
        B -> C D | C;
        C -> "e" D | "d";
        D -> "g";
    }
    struct CaseUnitAfterEpsilonRemoval {
        S -> A B A | B A | A A | A B | A | B;
        A -> "a" A | "a";
        B -> "b" B | "b";
    }
    struct CaseSimplifyDoubledNullables {
        S -> A B;
        A -> "a" A A | empty;
        B -> "b" B B | empty;
    }
    struct CaseSimplifyNullableStart {
        S -> A S B | empty;
        A -> "a" A S | "a";
        B -> S "b" S | A | "b" "b";
    }
    struct CaseSimplifyEverythingNullable {
        S -> "0" A "0" | "1" B "1" | B B;
        A -> C;
        B -> S | A;
        C -> S | empty;
    }
    struct CaseSimplifyTwoWayUnits {
        S -> A "a" | B;
        A -> "a" | "b" "c" | B;
        B -> A | "b" "b";
    }
    #[allow(unused_rules)]
    struct CaseSimplifyUnitToDeadEnd {
        S -> "a" | "a" A | B | C;
        A -> "a" B;
        B -> "a" A | "a";
        C -> "c" C D;
        D -> "d" "d" "d";
    }
    struct CaseCnfAlreadySimple {
        S -> "a" A D;
        A -> "a" B | "b" A B;
        B -> "b";
        D -> "d";
    }
    struct CaseCnfAlreadySimpleResult {
        S -> Ca C1;
        C1 -> A D;
        A -> Ca B | Cb C2;
        C2 -> A B;
        B -> "b";
        D -> "d";
        Ca -> "a";
        Cb -> "b";
    }
    struct CaseCnfFourSymbolBody {
        S -> "a" A "b" B;
        A -> "a" A | "a";
        B -> "b" B | "b";
    }
    struct CaseCnfFourSymbolBodyResult {
        S -> Ca E;
        E -> A D;
        D -> Cb B;
        A -> Ca A | "a";
        B -> Cb B | "b";
        Ca -> "a";
        Cb -> "b";
    }
    struct CaseSimplifyNullableStartResult {
        S -> A D | A B;
        D -> S B;
        A -> Ca E | Ca A | "a";
        E -> A S;
        B -> S F | S Cb | Cb S | "b" | Ca E | Ca A | Cb Cb | "a";
        F -> Cb S;
        Ca -> "a";
        Cb -> "b";
    }
    struct CaseCnfTwoNullables {
        S -> "a" "b" A B;
        A -> "b" A B | empty;
        B -> B A "a" | A | empty;
    }
    struct CaseCnfTwoNullablesResult {
        S -> Ca U | Ca Cb;
        U -> Cb T | Cb B | Cb A;
        T -> A B;
        A -> Cb T | Cb B | Cb A | "b";
        B -> B V | Cb T | Cb B | Cb A | "b" | B Ca | A Ca | "a";
        V -> A Ca;
        Ca -> "a";
        Cb -> "b";
    }
    struct CaseCnfEveryStep {
        S -> A A C D;
        A -> "a" A "b" | empty;
        C -> "a" C | "a";
        D -> "a" D "a" | "b" D "b" | empty;
    }
    struct CaseCnfEveryStepResult {
        S -> A T1 | A T2 | A T3 | C D | A C | Xa C | "a";
        T1 -> A T2;
        T2 -> C D;
        T3 -> A C;
        A -> Xa T4 | Xa Xb;
        T4 -> A Xb;
        C -> Xa C | "a";
        D -> Xa T5 | Xb T6 | Xa Xa | Xb Xb;
        T5 -> D Xa;
        T6 -> D Xb;
        Xa -> "a";
        Xb -> "b";
    }
    struct CaseCnfFreshTerminalNames {
        S -> A B | "a";
        A -> "b" | "c" D | "e" D | "d";
        B -> "c" D | "e" D | "d" C;
        C -> "e" D "d" B | "a";
        D -> "g" | "c" | "b";
    }
    struct CaseCnfFreshTerminalNamesResult {
        S -> A B | "a";
        A -> "b" | X D | Y D | "d";
        B -> X D | Y D | Z C;
        C -> Y C1 | "a";
        C1 -> D C2;
        C2 -> Z B;
        D -> "g" | "c" | "b";
        X -> "c";
        Y -> "e";
        Z -> "d";
    }
    struct CaseCnfNullableThroughUnit {
        A -> "a" A "c" B | "c" D "e";
        B -> empty | "a" A;
        D -> B | "a" D A | "b";
    }
    struct CaseCnfNullableThroughUnitResult {
        A -> X A2 | X A1 | Y A4 | Y Z;
        A2 -> A A3;
        A3 -> Y B;
        A1 -> A Y;
        A4 -> D Z;
        B -> X A;
        D -> X D1 | X A | "b";
        D1 -> D A;
        X -> "a";
        Y -> "c";
        Z -> "e";
    }
    struct CaseGnfWithEmptyWord {
        S -> "a" A B | empty;
        A -> "b" C;
        B -> "b";
        C -> "c";
    }
    struct CaseGnfNameTheTerminals {
        S -> "a" "b" S "a" | "a" "b" "a";
    }
    struct CaseGnfNameTheTerminalsResult {
        S -> "a" B S A | "a" B A;
        A -> "a";
        B -> "b";
    }
    struct CaseGnfOneSubstitution {
        S -> A B;
        A -> "a" A | "b" B | "b";
        B -> "b";
    }
    struct CaseGnfOneSubstitutionResult {
        S -> "a" A B | "b" B B | "b" B;
        A -> "a" A | "b" B | "b";
        B -> "b";
    }
    struct CaseGnfTerminalAfterRecursion {
        S -> "a" "b" S "b" | "a" "a";
    }
    struct CaseGnfTerminalAfterRecursionResult {
        S -> "a" B S B | "a" A;
        A -> "a";
        B -> "b";
    }
    struct CaseGnfThreeWayLeftRecursion {
        S -> A B;
        A -> B S | "a";
        B -> S A | "b";
    }
    struct CaseGnfThreeWayLeftRecursionResult {
        A1 -> "a" A3 A2 B3 A1 A3 | "b" B3 A1 A3 | "a" A3 A2 A1 A3 | "b" A1 A3 | "a" A3;
        A2 -> "a" A3 A2 B3 A1 | "b" B3 A1 | "a" A3 A2 A1 | "b" A1 | "a";
        A3 -> "a" A3 A2 B3 | "b" B3 | "a" A3 A2 | "b";
        B3 -> "a" A3 A2 B3 A1 A3 A3 A2 B3
            | "b" B3 A1 A3 A3 A2 B3
            | "a" A3 A2 A1 A3 A3 A2 B3
            | "b" A1 A3 A3 A2 B3
            | "a" A3 A3 A2 B3
            | "a" A3 A2 B3 A1 A3 A3 A2
            | "b" B3 A1 A3 A3 A2
            | "a" A3 A2 A1 A3 A3 A2
            | "b" A1 A3 A3 A2
            | "a" A3 A3 A2;
    }
    struct CaseGnfExpressions {
        E -> E "+" T | T;
        T -> T "*" F | F;
        F -> "(" E ")" | "a";
    }
    struct CaseGnfExpressionsResult {
        E -> "(" E C
           | "a"
           | "(" E C Zt M F
           | "a" Zt M F
           | "(" E C M F
           | "a" M F
           | "(" E C Ze
           | "a" Ze
           | "(" E C Zt M F Ze
           | "a" Zt M F Ze
           | "(" E C M F Ze
           | "a" M F Ze;
        T -> "(" E C | "a" | "(" E C Zt | "a" Zt;
        F -> "(" E C | "a";
        Ze -> "+" T | "+" T Ze;
        Zt -> "*" F | "*" F Zt;
        M -> "*";
        C -> ")";
    }
    struct CaseExpressionsWithoutLeftRecursion {
        E -> T | T Etail;
        Etail -> "+" T | "+" T Etail;
        T -> F | F Ttail;
        Ttail -> "*" F | "*" F Ttail;
        F -> "(" E ")" | "a";
    }
    struct CaseGnfTwoWayLeftRecursion {
        S -> A A | "a";
        A -> S S | "b";
    }
    struct CaseGnfTwoWayLeftRecursionResult {
        S -> "a" | "a" S A | "b" A | "a" S Z A | "b" Z A;
        A -> "a" S | "b" | "a" S Z | "b" Z;
        Z -> "a" S S | "b" S | "a" S Z S | "b" Z S | "a" S S Z | "b" S Z | "a" S Z S Z | "b" Z S Z;
    }
    #[allow(unused_rules)]
    struct CaseGnfMostlyUseless {
        S -> A B "b" | "a";
        A -> "a" "a" A;
        B -> "b" A "b";
    }
    #[allow(unused_rules)]
    struct CaseGnfMostlyUselessResult {
        S -> "a" D A B C | "a";
        A -> "a" D A;
        B -> "b" A C;
        C -> "b";
        D -> "a";
    }
    struct CaseGnfSubstituteFirstSymbol {
        S -> A B | "b";
        A -> "c" B "d" | "g" F;
        F -> "a";
        B -> "b" B | "c";
    }
    #[allow(unused_rules)]
    struct CaseGnfSubstituteFirstSymbolResult {
        S -> "c" B X B | "g" F B | "b";
        A -> "c" B X | "g" F;
        F -> "a";
        B -> "b" B | "c";
        X -> "d";
    }
    struct CaseGnfIndirectLeftRecursion {
        S -> A "b" | "c";
        A -> S "a" | "d";
    }
    struct CaseGnfIndirectLeftRecursionResult {
        S -> "d" Y | "c" | "d" Y T | "c" T;
        T -> "a" Y T | "a" Y;
        Y -> "b";
    }
    struct CaseRightLinearStartsWithA {
        A -> "a" B | "a";
        B -> "a" B | "b" B | "a" | "b";
    }
    struct CaseLeftLinearEndsWithA {
        A -> B "a";
        B -> B "a" | B "b" | "a" | "b";
    }
    struct CaseRightLinearThreeStates {
        S -> "0" A | "1" B | "0" | "1";
        A -> "0" S | "1" B | "1";
        B -> "0" A | "1" S;
    }
    struct CaseRightLinearContainsOne {
        S -> "0" S | "1" A | "1";
        A -> "0" A | "1" A | "0" | "1";
    }
    #[allow(unused_rules)]
    struct CaseRightLinearWithEpsilonRules {
        A -> "0" B | "1" F;
        B -> "0" A | "1" F | empty;
        C -> "0" C | "1" A;
        D -> "0" A | "1" D | empty;
        E -> "0" C | "1" A;
        F -> "0" A | "1" B | empty;
    }
    struct CaseRightLinearXyz {
        X -> "0" Y | "0" | "1" Z;
        Y -> "0" X | "1" Y | "1";
        Z -> "0" Z | "1" X;
    }
    struct CaseRightLinearContainsB {
        Q0 -> "a" Q0 | "b" Q1 | "b";
        Q1 -> "a" Q1 | "b" Q1 | "a" | "b";
    }
    struct CaseRightLinearEndsWith10 {
        A -> "0" A | "1" B;
        B -> "1" B | "0" C | "0";
        C -> "1" B | "0" A;
    }
    #[allow(unused_rules)]
    struct CaseRightLinearAvoidsAb {
        Q0 -> "b" Q0 | "a" Q1 | empty;
        Q1 -> "a" Q1 | "b" Q2 | empty;
        Q2 -> "a" Q2 | "b" Q2;
    }
    struct CaseRightLinearExactlyOneA {
        A -> "b" A | "a" B | "a";
        B -> "b" B | "b";
    }
    struct CaseRightLinearAtLeastThreeAs {
        A -> "b" A | "a" B;
        B -> "b" B | "a" C;
        C -> "b" C | "a" D | "a";
        D -> "a" D | "b" D | "a" | "b";
    }
    struct CaseRightLinearAbThenAs {
        S -> "a" "b" A;
        A -> "a" A | "a";
    }
    struct CaseLeftLinearAsThenBa {
        S -> A "b" "a";
        A -> "a" | B "a";
        B -> B "a" | "a";
    }
    struct CaseMixedLinearNotRegular {
        S -> "a" A;
        A -> B "b" | "b";
        B -> "a" A;
    }
    struct CaseRightLinearLaterA {
        A0 -> "a" A1 | "b" A1;
        A1 -> "b" A1 | "a" A2 | "a";
        A2 -> "a" A2 | "a" | "b" A2 | "b";
    }
    struct CaseRightLinearAThenBs {
        A -> "a" B;
        B -> "b" B | "b";
    }
    struct CaseRightLinearLoopToStart {
        A -> "a" B | "b" C;
        B -> "b" B | "b";
        C -> "a" A | "a";
    }
    struct CaseRightLinearContainsAa {
        Q0 -> "a" Q1 | "b" Q0;
        Q1 -> "a" Q2 | "b" Q0;
        Q2 -> "a" Q2 | "b" Q2 | empty;
    }
    struct CaseCmDm {
        S -> "c" S "d" | empty;
    }
    struct CaseUnionOfMatchedPairs {
        S -> S1 | S2;
        S1 -> "a" S1 "b" | empty;
        S2 -> "c" S2 "d" | empty;
    }
    struct CaseConcatenationOfMatchedPairs {
        S -> S1 S2;
        S1 -> "a" S1 "b" | empty;
        S2 -> "c" S2 "d" | empty;
    }
    struct CaseStarOfMatchedPairs {
        S -> S S1 | empty;
        S1 -> "a" S1 "b" | empty;
    }
    struct CaseAnB2kCn {
        S -> "a" S "c" | B;
        B -> "b" "b" B | empty;
    }
    struct CaseUnionWithOverlap {
        S -> S1 | S2;
        S1 -> A C;
        A -> "a" A "b" | empty;
        C -> "c" C | empty;
        S2 -> "a" S2 "c" | B;
        B -> "b" "b" B | empty;
    }
    struct CaseReversalOfAnBnCm {
        S -> C A;
        C -> C "c" | empty;
        A -> "b" A "a" | empty;
    }
    struct CaseAmBnCn {
        S -> A B;
        A -> "a" A | empty;
        B -> "b" B "c" | empty;
    }
    struct CaseInnerBlocksEqual {
        S -> A B D;
        A -> "a" A | empty;
        B -> "b" B "c" | empty;
        D -> "d" D | empty;
    }
    struct CaseOuterBlocksEqual {
        S -> "a" S "d" | B C;
        B -> "b" B | empty;
        C -> "c" C | empty;
    }
    struct CaseZeroThenTwoParts {
        S -> "0" C C;
        C -> "0" S | "1" S | "0";
    }
    struct CaseBlocksWithSpareOnes {
        S -> A S | empty;
        A -> "0" A "1" | A "1" | "0" "1";
    }
    struct CaseNestedWithTrailingZeros {
        S -> "0" S "1" | A;
        A -> A "0" | S | empty;
    }
    struct CaseTriplesForRepeatedMirrorBlocks {
        S -> Q0ZQ0;
        Q0ZQ0 -> "b" Q0XQ1 Q1ZQ0 | empty;
        Q0XQ1 -> "b" Q0XQ1 Q1XQ1 | "a" Q1XQ1;
        Q1XQ1 -> "b";
        Q1ZQ0 -> "a" Q0ZQ0;
    }
    #[allow(unused_rules, undefined_rules)]
    struct CaseTriplesForAtMostAsManyOnes {
        S -> Q0ZQ0 | Q0ZQ1;
        Q0ZQ0 -> "0" Q0XQ0 Q0ZQ0 | "0" Q0XQ1 Q1ZQ0;
        Q0ZQ1 -> "0" Q0XQ0 Q0ZQ1 | "0" Q0XQ1 Q1ZQ1;
        Q0XQ0 -> "0" Q0XQ0 Q0XQ0 | "0" Q0XQ1 Q1XQ0;
        Q0XQ1 -> "0" Q0XQ0 Q0XQ1 | "0" Q0XQ1 Q1XQ1 | "1";
        Q1XQ1 -> "1" | empty;
        Q1ZQ1 -> empty;
    }
    #[allow(unused_rules, undefined_rules)]
    struct CaseTriplesForRepeatedBitBlocks {
        S -> Q0ZQ0 | Q0ZQ1;
        Q0ZQ0 -> "1" Q0AQ0 Q0ZQ0 | "1" Q0AQ1 Q1ZQ0 | empty;
        Q0ZQ1 -> "1" Q0AQ0 Q0ZQ1 | "1" Q0AQ1 Q1ZQ1;
        Q0AQ0 -> "1" Q0AQ0 Q0AQ0 | "1" Q0AQ1 Q1AQ0 | "0" Q1AQ0;
        Q0AQ1 -> "1" Q0AQ0 Q0AQ1 | "1" Q0AQ1 Q1AQ1 | "0" Q1AQ1;
        Q1AQ1 -> "1";
        Q1ZQ0 -> "0" Q0ZQ0;
        Q1ZQ1 -> "0" Q0ZQ1;
    }
}

declared! {
    grammar:
    "marked-palindromes" => CaseMarkedPalindromes,
    "0n-1n-nonempty" => Case0n1nNonempty,
    "0n-1n" => Case0n1n,
    "doubling-without-base-case" => CaseDoublingWithoutBaseCase,
    "an-b-an" => CaseAnBAn,
    "nonempty-words" => CaseNonemptyWords,
    "balanced-nonempty" => CaseBalancedNonempty,
    "equal-counts-nonempty" => CaseEqualCountsNonempty,
    "even-length" => CaseEvenLength,
    "article-noun-verb" => CaseArticleNounVerb,
    "noun-verb-noun" => CaseNounVerbNoun,
    "four-linked-blocks" => CaseFourLinkedBlocks,
    "two-or-more-letters-many-trees" => CaseTwoOrMoreLettersManyTrees,
    "equal-counts-swapped-names" => CaseEqualCountsSwappedNames,
    "mutual-recursion-three-choices" => CaseMutualRecursionThreeChoices,
    "mutual-recursion-two-choices" => CaseMutualRecursionTwoChoices,
    "even-as-then-bs" => CaseEvenAsThenBs,
    "nested-ab-with-tails" => CaseNestedAbWithTails,
    "prefix-expressions" => CasePrefixExpressions,
    "zeros-one-anything" => CaseZerosOneAnything,
    "two-part-sentences" => CaseTwoPartSentences,
    "postfix-with-unit-cycle" => CasePostfixWithUnitCycle,
    "postfix-layered" => CasePostfixLayered,
    "expressions-with-identifiers" => CaseExpressionsWithIdentifiers,
    "expressions-four-operators" => CaseExpressionsFourOperators,
    "sum-product-ambiguous" => CaseSumProductAmbiguous,
    "sum-product-layered" => CaseSumProductLayered,
    "sum-product-of-a" => CaseSumProductOfA,
    "sum-product-of-a-and-b" => CaseSumProductOfAAndB,
    "b-separated-by-a" => CaseBSeparatedByA,
    "a-separated-by-b" => CaseASeparatedByB,
    "odd-runs-of-a" => CaseOddRunsOfA,
    "ambiguous-through-detour" => CaseAmbiguousThroughDetour,
    "ambiguous-only-on-aab" => CaseAmbiguousOnlyOnAab,
    "ambiguous-only-on-aab-other-start" => CaseAmbiguousOnlyOnAabOtherStart,
    "ambiguous-runs-of-a" => CaseAmbiguousRunsOfA,
    "ambiguous-handover" => CaseAmbiguousHandover,
    "equal-counts-interleaved" => CaseEqualCountsInterleaved,
    "equal-counts" => CaseEqualCounts,
    "dangling-else" => CaseDanglingElse,
    "equal-bits-nonempty" => CaseEqualBitsNonempty,
    "inherently-ambiguous" => CaseInherentlyAmbiguous,
    "sum-product-brackets-ambiguous" => CaseSumProductBracketsAmbiguous,
    "length-two" => CaseLengthTwo,
    "any-number-of-as" => CaseAnyNumberOfAs,
    "all-words" => CaseAllWords,
    "length-at-least-two" => CaseLengthAtLeastTwo,
    "length-at-most-two" => CaseLengthAtMostTwo,
    "starts-a-ends-b" => CaseStartsAEndsB,
    "ends-differ" => CaseEndsDiffer,
    "ends-agree" => CaseEndsAgree,
    "an-bn-nonempty" => CaseAnBnNonempty,
    "an-bn" => CaseAnBn,
    "palindromes" => CasePalindromes,
    "even-palindromes" => CaseEvenPalindromes,
    "as-then-bs-nonempty" => CaseAsThenBsNonempty,
    "an-bn-cm-nonempty" => CaseAnBnCmNonempty,
    "an-bn-cm" => CaseAnBnCm,
    "an-cm-bn" => CaseAnCmBn,
    "an-bn-cm-dm" => CaseAnBnCmDm,
    "an-b2n-nonempty" => CaseAnB2nNonempty,
    "an-bm-cm-dn-nonempty" => CaseAnBmCmDnNonempty,
    "an-bm-cm-dn" => CaseAnBmCmDn,
    "as-are-the-sum-nonempty" => CaseAsAreTheSumNonempty,
    "as-are-the-sum" => CaseAsAreTheSum,
    "bs-are-the-sum-nonempty" => CaseBsAreTheSumNonempty,
    "bs-are-the-sum" => CaseBsAreTheSum,
    "equal-bits" => CaseEqualBits,
    "ones-outnumber-zeros" => CaseOnesOutnumberZeros,
    "leading-zeros-outnumber-rest" => CaseLeadingZerosOutnumberRest,
    "one-pair-of-blocks-equal" => CaseOnePairOfBlocksEqual,
    "unequal-blocks" => CaseUnequalBlocks,
    "longer-a-block" => CaseLongerABlock,
    "longer-b-block" => CaseLongerBBlock,
    "more-as-than-bs" => CaseMoreAsThanBs,
    "more-bs-than-as" => CaseMoreBsThanAs,
    "unequal-counts" => CaseUnequalCounts,
    "a2n-bn-nonempty" => CaseA2nBnNonempty,
    "a2n-bn" => CaseA2nBn,
    "an-b2n" => CaseAnB2n,
    "one-extra-a" => CaseOneExtraA,
    "one-extra-b" => CaseOneExtraB,
    "three-extra-as" => CaseThreeExtraAs,
    "three-extra-bs" => CaseThreeExtraBs,
    "0m-1m-2n" => Case0m1m2n,
    "cs-are-a-weighted-sum" => CaseCsAreAWeightedSum,
    "palindrome-inside-an-bn" => CasePalindromeInsideAnBn,
    "at-most-three-extra-as" => CaseAtMostThreeExtraAs,
    "two-to-three-bs-per-a" => CaseTwoToThreeBsPerA,
    "blocks-differ-by-two" => CaseBlocksDifferByTwo,
    "two-extra-as-and-a-sum" => CaseTwoExtraAsAndASum,
    "bs-not-a-multiple-of-five" => CaseBsNotAMultipleOfFive,
    "cs-are-the-difference" => CaseCsAreTheDifference,
    "two-starred-groups" => CaseTwoStarredGroups,
    "contains-a-triple" => CaseContainsATriple,
    "starts-with-ab" => CaseStartsWithAb,
    "exactly-one-a" => CaseExactlyOneA,
    "at-least-one-a" => CaseAtLeastOneA,
    "at-least-three-as" => CaseAtLeastThreeAs,
    "useless-order-matters" => CaseUselessOrderMatters,
    "useless-leaves-one-word" => CaseUselessLeavesOneWord,
    "useless-mutual-recursion" => CaseUselessMutualRecursion,
    "useless-one-of-each-kind" => CaseUselessOneOfEachKind,
    "useless-inside-a-live-rule" => CaseUselessInsideALiveRule,
    "useless-only-unreachable" => CaseUselessOnlyUnreachable,
    "useless-undefined-and-unreachable" => CaseUselessUndefinedAndUnreachable,
    "useless-stray-rule" => CaseUselessStrayRule,
    "useless-undefined-unit" => CaseUselessUndefinedUnit,
    "useless-endless-d" => CaseUselessEndlessD,
    "epsilon-optional-b" => CaseEpsilonOptionalB,
    "epsilon-three-nullable-positions" => CaseEpsilonThreeNullablePositions,
    "epsilon-around-bb" => CaseEpsilonAroundBb,
    "epsilon-indirectly-nullable-start" => CaseEpsilonIndirectlyNullableStart,
    "epsilon-three-rounds" => CaseEpsilonThreeRounds,
    "epsilon-whole-body-nullable" => CaseEpsilonWholeBodyNullable,
    "epsilon-only-nonterminals" => CaseEpsilonOnlyNonterminals,
    "unit-chain" => CaseUnitChain,
    "unit-chain-with-recursion" => CaseUnitChainWithRecursion,
    "unit-precedence-layers" => CaseUnitPrecedenceLayers,
    "unit-cycle" => CaseUnitCycle,
    "unit-single" => CaseUnitSingle,
    "unit-two-steps" => CaseUnitTwoSteps,
    "unit-after-epsilon-removal" => CaseUnitAfterEpsilonRemoval,
    "simplify-doubled-nullables" => CaseSimplifyDoubledNullables,
    "simplify-nullable-start" => CaseSimplifyNullableStart,
    "simplify-everything-nullable" => CaseSimplifyEverythingNullable,
    "simplify-two-way-units" => CaseSimplifyTwoWayUnits,
    "simplify-unit-to-dead-end" => CaseSimplifyUnitToDeadEnd,
    "cnf-already-simple" => CaseCnfAlreadySimple,
    "cnf-already-simple-result" => CaseCnfAlreadySimpleResult,
    "cnf-four-symbol-body" => CaseCnfFourSymbolBody,
    "cnf-four-symbol-body-result" => CaseCnfFourSymbolBodyResult,
    "simplify-nullable-start-result" => CaseSimplifyNullableStartResult,
    "cnf-two-nullables" => CaseCnfTwoNullables,
    "cnf-two-nullables-result" => CaseCnfTwoNullablesResult,
    "cnf-every-step" => CaseCnfEveryStep,
    "cnf-every-step-result" => CaseCnfEveryStepResult,
    "cnf-fresh-terminal-names" => CaseCnfFreshTerminalNames,
    "cnf-fresh-terminal-names-result" => CaseCnfFreshTerminalNamesResult,
    "cnf-nullable-through-unit" => CaseCnfNullableThroughUnit,
    "cnf-nullable-through-unit-result" => CaseCnfNullableThroughUnitResult,
    "gnf-with-empty-word" => CaseGnfWithEmptyWord,
    "gnf-name-the-terminals" => CaseGnfNameTheTerminals,
    "gnf-name-the-terminals-result" => CaseGnfNameTheTerminalsResult,
    "gnf-one-substitution" => CaseGnfOneSubstitution,
    "gnf-one-substitution-result" => CaseGnfOneSubstitutionResult,
    "gnf-terminal-after-recursion" => CaseGnfTerminalAfterRecursion,
    "gnf-terminal-after-recursion-result" => CaseGnfTerminalAfterRecursionResult,
    "gnf-three-way-left-recursion" => CaseGnfThreeWayLeftRecursion,
    "gnf-three-way-left-recursion-result" => CaseGnfThreeWayLeftRecursionResult,
    "gnf-expressions" => CaseGnfExpressions,
    "gnf-expressions-result" => CaseGnfExpressionsResult,
    "expressions-without-left-recursion" => CaseExpressionsWithoutLeftRecursion,
    "gnf-two-way-left-recursion" => CaseGnfTwoWayLeftRecursion,
    "gnf-two-way-left-recursion-result" => CaseGnfTwoWayLeftRecursionResult,
    "gnf-mostly-useless" => CaseGnfMostlyUseless,
    "gnf-mostly-useless-result" => CaseGnfMostlyUselessResult,
    "gnf-substitute-first-symbol" => CaseGnfSubstituteFirstSymbol,
    "gnf-substitute-first-symbol-result" => CaseGnfSubstituteFirstSymbolResult,
    "gnf-indirect-left-recursion" => CaseGnfIndirectLeftRecursion,
    "gnf-indirect-left-recursion-result" => CaseGnfIndirectLeftRecursionResult,
    "right-linear-starts-with-a" => CaseRightLinearStartsWithA,
    "left-linear-ends-with-a" => CaseLeftLinearEndsWithA,
    "right-linear-three-states" => CaseRightLinearThreeStates,
    "right-linear-contains-one" => CaseRightLinearContainsOne,
    "right-linear-with-epsilon-rules" => CaseRightLinearWithEpsilonRules,
    "right-linear-xyz" => CaseRightLinearXyz,
    "right-linear-contains-b" => CaseRightLinearContainsB,
    "right-linear-ends-with-10" => CaseRightLinearEndsWith10,
    "right-linear-avoids-ab" => CaseRightLinearAvoidsAb,
    "right-linear-exactly-one-a" => CaseRightLinearExactlyOneA,
    "right-linear-at-least-three-as" => CaseRightLinearAtLeastThreeAs,
    "right-linear-ab-then-as" => CaseRightLinearAbThenAs,
    "left-linear-as-then-ba" => CaseLeftLinearAsThenBa,
    "mixed-linear-not-regular" => CaseMixedLinearNotRegular,
    "right-linear-later-a" => CaseRightLinearLaterA,
    "right-linear-a-then-bs" => CaseRightLinearAThenBs,
    "right-linear-loop-to-start" => CaseRightLinearLoopToStart,
    "right-linear-contains-aa" => CaseRightLinearContainsAa,
    "cm-dm" => CaseCmDm,
    "union-of-matched-pairs" => CaseUnionOfMatchedPairs,
    "concatenation-of-matched-pairs" => CaseConcatenationOfMatchedPairs,
    "star-of-matched-pairs" => CaseStarOfMatchedPairs,
    "an-b2k-cn" => CaseAnB2kCn,
    "union-with-overlap" => CaseUnionWithOverlap,
    "reversal-of-an-bn-cm" => CaseReversalOfAnBnCm,
    "am-bn-cn" => CaseAmBnCn,
    "inner-blocks-equal" => CaseInnerBlocksEqual,
    "outer-blocks-equal" => CaseOuterBlocksEqual,
    "zero-then-two-parts" => CaseZeroThenTwoParts,
    "blocks-with-spare-ones" => CaseBlocksWithSpareOnes,
    "nested-with-trailing-zeros" => CaseNestedWithTrailingZeros,
    "triples-for-repeated-mirror-blocks" => CaseTriplesForRepeatedMirrorBlocks,
    "triples-for-at-most-as-many-ones" => CaseTriplesForAtMostAsManyOnes,
    "triples-for-repeated-bit-blocks" => CaseTriplesForRepeatedBitBlocks,
}
