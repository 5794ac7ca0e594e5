"""The acoustic model: convolutions only, so that a frame depends on CONTEXT frames either side and no more."""
from pathlib import Path

import torch
from torch import Tensor, nn

from clips import Array
from features import BANDS, features
from phones import DEMIS, HALVES, TOKENS

WIDTH, BLOCKS, KERNEL, PLANES = 256, 10, 9, 32
CONTEXT = 3 + BLOCKS * (KERNEL // 2)  # in 20 ms frames
DEMI_OUTPUTS = -(-len(DEMIS) // 16) * 16
HAS_BFLOAT16 = "avx512_bf16" in Path("/proc/cpuinfo").read_text()


class Block(nn.Module):
    def __init__(self, skip_rate: float) -> None:
        super().__init__()
        self.skip_rate = skip_rate
        self.layers = nn.Sequential(
            nn.Conv2d(WIDTH, WIDTH, (KERNEL, 1), padding=(KERNEL // 2, 0), groups=WIDTH, bias=False), nn.BatchNorm2d(WIDTH),
            nn.Conv2d(WIDTH, 2 * WIDTH, 1), nn.ReLU(inplace=True), nn.Conv2d(2 * WIDTH, WIDTH, 1, bias=False))

    def forward(self, x: Tensor) -> Tensor:
        if not self.training:
            return torch.add(x, self.layers(x))
        kept = (torch.rand(len(x), 1, 1, 1) >= self.skip_rate) / (1 - self.skip_rate)
        return torch.add(x, self.layers(x) * kept.to(x.dtype))


class Net(nn.Module):
    """[crops, frames, bands] to three sets of logits, each [crops, frames / 2, classes].

    Every layer is a channels-last Conv2d: that is the one fast path of Debian's PyTorch.
    """

    def __init__(self) -> None:
        super().__init__()
        self.front = nn.Sequential(
            nn.Conv2d(1, PLANES, 5, 2, 2, bias=False), nn.BatchNorm2d(PLANES), nn.ReLU(inplace=True),
            nn.Conv2d(PLANES, PLANES, 3, (1, 2), 1, bias=False), nn.BatchNorm2d(PLANES), nn.ReLU(inplace=True),
            nn.Conv2d(PLANES, 2 * PLANES, 3, (1, 2), 1, bias=False), nn.BatchNorm2d(2 * PLANES), nn.ReLU(inplace=True))
        self.body = nn.Sequential(
            nn.Conv2d(2 * PLANES * BANDS // 8, WIDTH, 1, bias=False), nn.BatchNorm2d(WIDTH),
            *(Block(0.12 * n / BLOCKS) for n in range(1, BLOCKS + 1)), nn.BatchNorm2d(WIDTH))
        self.tokens = nn.Conv2d(WIDTH, TOKENS, 1)
        self.halves = nn.Conv2d(WIDTH, HALVES, 1)
        self.demis = nn.Conv2d(WIDTH, DEMI_OUTPUTS, 1)
        for weight in self.parameters():
            if weight.dim() == 4:
                weight.data = weight.data.contiguous(memory_format=torch.channels_last)

    def forward(self, x: Tensor) -> list[Tensor]:
        x = self.front(x.unsqueeze(3).permute(0, 3, 1, 2)).permute(0, 2, 3, 1).flatten(2)
        x = self.body(x.unsqueeze(2).permute(0, 3, 1, 2))
        return [head(x).permute(0, 2, 3, 1).flatten(2).float() for head in (self.tokens, self.halves, self.demis)]

    def hear(self, samples: Array) -> list[Array]:
        """Log posteriors of tokens, half-phones and demi-phones for one clip."""
        with torch.no_grad():
            return [logits[0].log_softmax(1).numpy() for logits in self(torch.from_numpy(features(samples.astype("float32")))[None])]


def trained(checkpoint: Path) -> Net:
    net = Net()
    net.load_state_dict(torch.load(checkpoint)["net"])
    return net.eval()
