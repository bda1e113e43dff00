"""References to a standard, built from their numbers, so that each needs no translation of its own."""

from optimizer.core.messages import Message, joined, listed


def cite(standard: str, *provisions: str) -> Message:
    """As in "ACI 318-19 18.6.5 and 22.5.1.2". A provision is a number, or a `table` or the like."""
    return joined([standard, listed(provisions)], " ")


def table(number: str) -> Message:
    return Message("citation.table", "Table {number}", number=number)


def chapter(number: str) -> Message:
    return Message("citation.chapter", "chapter {number}", number=number)


def article(*numbers: str) -> Message:
    """As in "art. 15", or "arts. 13 and 18"."""
    if len(numbers) == 1:
        return Message("citation.article", "art. {number}", number=numbers[0])
    return Message("citation.articles", "arts. {numbers}", numbers=listed(numbers))


def sources(*citations: str) -> Message:
    """Several standards for one check, as in "Order art. 78-2; AIJ art. 19"."""
    return joined(citations, "; ")


def explained(citation: str, rule: Message) -> Message:
    """With the rule in words, as in "AIJ art. 16: bond splitting"."""
    return joined([citation, rule], ": ")


def unconfirmed(citation: Message) -> Message:
    """Marked as not checked against the official text."""
    return Message("citation.unconfirmed", "{citation} (unconfirmed)", citation=citation)
