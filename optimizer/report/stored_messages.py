"""Tells which message a stored text is."""

from optimizer.core.messages import Message


def is_message(text: str, message: Message) -> bool:
    """By its id. Results that have no table of messages hold only the English."""
    return text.id == message.id if isinstance(text, Message) else text == message
