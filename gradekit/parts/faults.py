"""The causes for which one draw of a template is unfair, as its author is told them."""

UNROUND = "a given value is not a round number"
TOO_STIFF = "the largest deflection is too small to be believable"
TOO_FLEXIBLE = "the largest deflection is too large to be believable"
ZERO_ANSWER = "the answer is zero"
NEAR_ZERO = "the answer is nearly zero"
NEAR_TIE = "the largest value is a near tie between two places"
ILL_CONDITIONED = "working to four figures could miss the tolerance"
MISTAKE_PASSES = "one of its mistakes gives nearly the right answer"

# In this order, each check is kept unless too few draws would pass it.
MENDS = {
    UNROUND: "Choose steps in [vary] that keep lengths and loads round.",
    TOO_STIFF: "Lower I, check the units, or use deflection = false in the template.",
    TOO_FLEXIBLE: "Raise I, check the units, or use deflection = false in the template.",
    ZERO_ANSWER: "Ask at another point, or change the ranges in [vary].",
    NEAR_ZERO: "Ask at another point, or change the ranges in [vary].",
    NEAR_TIE: 'Name one span with "between".',
    ILL_CONDITIONED: "Widen its tolerance.",
    MISTAKE_PASSES: "Check the mistake's formula, or change the ranges in [vary].",
}
