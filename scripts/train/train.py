"""Trains the net in rounds, realigning on the way. Run again, it goes on from its checkpoint."""
import argparse
import multiprocessing
import shutil
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy, ctc_loss, kl_div

from batches import Batch, Batches, Diet
from clips import Clip, load, save
from net import HAS_BFLOAT16, Net, trained
from optimiser import Optimiser
from realign import realign


class Round(NamedTuple):
    first: int  # with `last`, in batches of 64 seconds
    last: int
    rate: float
    decay: float  # the final share of the round, over which the rate falls to nothing
    diet: Diet


ROUNDS = [Round(0, 15000, 2e-3, 0.6, Diet(1)), Round(15000, 18000, 8e-4, 1, Diet(1, am_radio=0.35)),
          Round(18000, 23800, 1.4e-3, 0.8, Diet(2, am_radio=0.25, views=2))]
REALIGN_AT = (1500, 6000, 18500)
WARM_UP = 150


def losses(net: Net, batch: Batch, views: int) -> Tensor:
    """CTC, half-phone and demi-phone losses, and how far two views of a crop disagree (CR-CTC; Yao et al. 2024), in nats a frame."""
    with torch.autocast("cpu", enabled=HAS_BFLOAT16):
        tokens, halves, demis = net(torch.from_numpy(batch.features))
    crops, frames, _ = tokens.shape
    tokens = tokens.log_softmax(2)
    other_view = tokens.detach().reshape(-1, views, frames, tokens.shape[2]).roll(1, 1).flatten(0, 1)
    ctc = ctc_loss(tokens.transpose(0, 1), torch.tensor([t for crop in batch.tokens for t in crop], dtype=torch.long),
                   torch.full((crops,), frames), torch.tensor([len(crop) for crop in batch.tokens]), reduction="sum", zero_infinity=True)
    return torch.stack([ctc / crops / frames,
                        cross_entropy(halves.flatten(0, 1), torch.from_numpy(batch.halves).flatten()),
                        cross_entropy(demis.flatten(0, 1), torch.from_numpy(batch.demis).flatten()),
                        kl_div(tokens, other_view, reduction="sum", log_target=True) / crops / frames])


def work_on(net: Net, step: Tensor, until: int, work: Path, worker: int) -> None:
    """One of several processes that update the shared weights without locks: unlike threads, they do not wait for each other."""
    seed = int(step) * 100 + worker
    torch.manual_seed(seed)
    aligned, this = work / "aligned.pkl", next(r for r in ROUNDS if until <= r.last)
    batches = Batches(work, load(aligned if aligned.exists() else work / "real.pkl"), np.random.default_rng(seed), this.diet)
    optimiser, recent, first, began = Optimiser(net), [], int(step), time.time()
    while step < until:
        net.zero_grad(set_to_none=True)
        loss = losses(net, batches.next(), this.diet.views)
        (loss * torch.tensor([2.5, 0.6, 0.4, 0.6])).sum().backward()
        torch.nn.utils.clip_grad_norm_(net.parameters(), 3.0)
        now = int(step.add_(1))
        rate = this.rate * min(1, (this.last - now) / (this.decay * (this.last - this.first)))
        optimiser.step(max(0.0, rate) * min(1, (now - first) / WARM_UP))
        recent.append(loss.detach().numpy())
        if worker == 0 and (len(recent) == 125 or now >= until):
            print(f"step {now}: losses {np.mean(recent, 0).round(3)}, {(now - first) / (time.time() - began):.2f} steps/s", flush=True)
            recent = []
            checkpoint(net, now, work)


def checkpoint(net: Net, step: int, work: Path) -> None:
    torch.save({"net": net.state_dict(), "step": step}, work / "net.part")
    if step == ROUNDS[-1].first:
        shutil.copy(work / "net.part", work / f"net{step}.pt")
    (work / "net.part").rename(work / "net.pt")


def realign_all(checkpoint: Path, clips: list[Clip]) -> list[Clip]:
    net = trained(checkpoint)
    return [result for clip in clips if (result := realign(net, clip))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    work, workers = options.work, range(options.workers)
    torch.set_num_threads(1)
    torch.manual_seed(0)
    net, step = Net(), torch.zeros((), dtype=torch.long).share_memory_()
    if (work / "net.pt").exists():
        net = trained(work / "net.pt").train()
        step += torch.load(work / "net.pt")["step"]
    net.share_memory()
    for until in sorted(at for at in (*REALIGN_AT, *(r.last for r in ROUNDS)) if at > step):
        processes = [multiprocessing.Process(target=work_on, args=(net, step, until, work, n)) for n in workers]
        for process in processes:
            process.start()
        for process in processes:
            process.join()
            if process.exitcode:
                raise SystemExit("a training process failed")
        checkpoint(net, int(step), work)
        if until in REALIGN_AT:
            real = load(work / "real.pkl")
            with multiprocessing.Pool(options.workers) as pool:
                aligned = [c for part in pool.starmap(realign_all, [(work / "net.pt", real[n::options.workers]) for n in workers]) for c in part]
            print(f"realigned: kept {len(aligned)} of {len(real)} clips", flush=True)
            save(work / "aligned.pkl", aligned)


if __name__ == "__main__":
    main()
