"""Muon (Jordan et al. 2024) for the hidden matrices, AdamW for the rest. Debian's PyTorch predates Muon."""
import torch
from torch import Tensor

from net import HAS_BFLOAT16, Net

MOMENTUM, DECAY = 0.95, 0.08


def orthogonalised(matrix: Tensor) -> Tensor:
    """Five Newton-Schulz steps towards the nearest matrix whose singular values are all 1."""
    tall = matrix.shape[0] > matrix.shape[1]
    x = matrix.T if tall else matrix
    x = (x / (x.norm() + 1e-7)).to(torch.bfloat16 if HAS_BFLOAT16 else torch.float32).contiguous()
    for _ in range(5):
        gram = x @ x.T
        x = torch.addmm(x, torch.addmm(gram, gram, gram, beta=-4.775, alpha=2.0315), x, beta=3.4445)
    return (x.T if tall else x).float()


class Optimiser:
    def __init__(self, net: Net) -> None:
        hidden = {p for part in (net.front, net.body) for p in part.parameters() if p.dim() == 4 and p.shape[1] > 1}
        self.momenta = {p: torch.zeros(len(p), p[0].numel()) for p in hidden}
        self.adam = torch.optim.AdamW([p for p in net.parameters() if p not in hidden], betas=(0.9, 0.98), weight_decay=0.01)

    def step(self, rate: float) -> None:
        self.adam.param_groups[0]["lr"] = rate
        self.adam.step()
        for weight, momentum in self.momenta.items():
            assert weight.grad is not None
            gradient = weight.grad.reshape(momentum.shape)
            update = orthogonalised(gradient.add(momentum.mul_(MOMENTUM).add_(gradient), alpha=MOMENTUM))
            weight.data.mul_(1 - rate * DECAY).add_(update.reshape(weight.shape), alpha=-rate * 0.2 * max(momentum.shape) ** 0.5)
