"""Averages the net's weights before and after its last round, which on held-out speakers beats either, and writes `final.pt`."""
import argparse
from pathlib import Path

import numpy as np
import torch

from batches import Batches
from clips import load
from net import trained
from train import ROUNDS

# Making two views agree flattens the peaks that slots are folded from. This gave the fewest errors in the slots.
SHARPENING = 1.4


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    work, last = parser.parse_args().work, ROUNDS[-1]
    net, before = trained(work / "net.pt"), dict(trained(work / f"net{last.first}.pt").named_parameters())
    batches = Batches(work, load(work / "real.pkl"), np.random.default_rng(0), last.diet._replace(views=1))
    with torch.no_grad():
        for name, weight in net.named_parameters():
            # A restored net has no guiding heads to average with.
            if not name.startswith(("halves", "demis")):
                weight.copy_((weight + before[name]) / 2 * (SHARPENING if name.startswith("tokens") else 1))
        for norm in net.modules():
            if isinstance(norm, torch.nn.BatchNorm2d):
                norm.reset_running_stats()
                setattr(norm.train(), "momentum", None)
        for _ in range(40):
            net(torch.from_numpy(batches.next().features))
    torch.save({"net": net.state_dict(), "step": last.last}, work / "final.pt")


if __name__ == "__main__":
    main()
