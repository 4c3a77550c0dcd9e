"""A progress bar that shows only on a terminal, and only for work that lasts."""

from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm


def progress_bar(total: int, unit: str) -> "tqdm[NoReturn]":
    from tqdm import tqdm

    return tqdm(
        total=total, unit=f" {unit}", unit_scale=total > 1000, disable=None, delay=0.5, leave=False
    )
