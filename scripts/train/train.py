"""Trains the net, realigning twice on the way, and then tunes it for AM radio. Run again, it goes on from its checkpoint."""
import argparse
import multiprocessing
import time
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn.functional import cross_entropy, ctc_loss

from batches import Batch, Batches
from clips import Clip, load, save
from net import HAS_BFLOAT16, Net, trained
from optimiser import Optimiser
from realign import realign

PEAK_RATE, RADIO_RATE, WARM_UP = 2e-3, 8e-4, 150
RADIO_STEPS = 3000
REALIGN_AT = (1500, 6000)


def losses(net: Net, batch: Batch) -> Tensor:
    """CTC, half-phone and demi-phone losses, in nats a frame."""
    with torch.autocast("cpu", enabled=HAS_BFLOAT16):
        tokens, halves, demis = net(torch.from_numpy(batch.features))
    crops, frames, _ = tokens.shape
    ctc = ctc_loss(tokens.log_softmax(2).transpose(0, 1), torch.tensor([t for crop in batch.tokens for t in crop], dtype=torch.long),
                   torch.full((crops,), frames), torch.tensor([len(crop) for crop in batch.tokens]), reduction="sum", zero_infinity=True)
    return torch.stack([ctc / crops / frames,
                        cross_entropy(halves.flatten(0, 1), torch.from_numpy(batch.halves).flatten()),
                        cross_entropy(demis.flatten(0, 1), torch.from_numpy(batch.demis).flatten())])


def work_on(net: Net, step: Tensor, until: int, work: Path, steps: int, worker: int) -> None:
    """One of several processes that update the shared weights without locks: unlike threads, they do not wait for each other."""
    seed = int(step) * 100 + worker
    torch.manual_seed(seed)
    aligned = work / "aligned.pkl"
    batches = Batches(work, load(aligned if aligned.exists() else work / "real.pkl"), np.random.default_rng(seed), for_radio=until > steps)
    optimiser, recent, first, began = Optimiser(net), [], int(step), time.time()
    while step < until:
        net.zero_grad(set_to_none=True)
        loss = losses(net, batches.next())
        (loss * torch.tensor([2.5, 0.6, 0.4])).sum().backward()
        torch.nn.utils.clip_grad_norm_(net.parameters(), 3.0)
        now = int(step.add_(1))
        rate = RADIO_RATE * (until - now) / RADIO_STEPS if until > steps else PEAK_RATE * min(1, (steps - now) / (0.6 * steps))
        optimiser.step(max(0.0, rate) * min(1, (now - first) / WARM_UP))
        recent.append(loss.detach().numpy())
        if worker == 0 and (len(recent) == 125 or now >= until):
            print(f"step {now}: losses {np.mean(recent, 0).round(3)}, {(now - first) / (time.time() - began):.2f} steps/s", flush=True)
            recent = []
            checkpoint(net, now, work)


def checkpoint(net: Net, step: int, work: Path) -> None:
    torch.save({"net": net.state_dict(), "step": step}, work / "net.part")
    (work / "net.part").rename(work / "net.pt")


def realign_all(checkpoint: Path, clips: list[Clip]) -> list[Clip]:
    net = trained(checkpoint)
    return [result for clip in clips if (result := realign(net, clip))]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("--steps", type=int, default=15000, help="batches of 64 seconds, before those for radio")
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
    for until in [at for at in (*(at for at in REALIGN_AT if at < options.steps), options.steps, options.steps + RADIO_STEPS) if at > step]:
        processes = [multiprocessing.Process(target=work_on, args=(net, step, until, work, options.steps, n)) for n in workers]
        for process in processes:
            process.start()
        for process in processes:
            process.join()
            if process.exitcode:
                raise SystemExit("a training process failed")
        checkpoint(net, int(step), work)
        if until < options.steps:
            real = load(work / "real.pkl")
            with multiprocessing.Pool(options.workers) as pool:
                aligned = [c for part in pool.starmap(realign_all, [(work / "net.pt", real[n::options.workers]) for n in workers]) for c in part]
            print(f"realigned: kept {len(aligned)} of {len(real)} clips", flush=True)
            save(work / "aligned.pkl", aligned)


if __name__ == "__main__":
    main()
