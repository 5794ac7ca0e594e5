"""Turns the shipped ONNX file back into a checkpoint, so that training can go on from it instead of starting again."""
import argparse
from functools import partial
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import numpy_helper
from torch import Tensor, nn

from batches import Batches
from clips import load
from net import Net
from train import ROUNDS, checkpoint


def unfold(norm: nn.BatchNorm2d, inputs: tuple[Tensor], scale: Tensor, bias: Tensor) -> None:
    """Makes a batch norm compute `scale * x + bias`, by the statistics of what it is given."""
    assert norm.running_mean is not None and norm.running_var is not None
    norm.running_mean.copy_(inputs[0].mean((0, 2, 3)))
    norm.running_var.copy_(inputs[0].var((0, 2, 3)))
    norm.weight.copy_(scale * (norm.running_var + norm.eps).sqrt())
    norm.bias.copy_(bias + scale * norm.running_mean)


def restored(model: onnx.ModelProto, features: Tensor) -> Net:
    """The export folds each batch norm into the convolution before it, and drops the two heads that only guide training."""
    stored = {w.name.removesuffix(".half"): torch.from_numpy(numpy_helper.to_array(w).astype(np.float32)) for w in model.graph.initializer}
    folded = iter([stored[name] for name in node.input[1:]] for node in model.graph.node if node.op_type == "Conv" and not node.input[1].startswith("net."))
    net = Net().eval()
    net.load_state_dict({name.removeprefix("net."): weight for name, weight in stored.items()}, strict=False)
    layers = [layer for layer in net.modules() if not list(layer.children())]
    # The optimiser's steps have a fixed size, so the weights are given the size of those that were not folded.
    size = stored["net.body.2.layers.2.weight"].square().mean().sqrt()
    for conv, norm in zip(layers, layers[1:-4]):
        if isinstance(conv, nn.Conv2d) and isinstance(norm, nn.BatchNorm2d):
            weight, bias = next(folded)
            scale = weight.square().mean((1, 2, 3)).sqrt().clamp(min=1e-8) / (size if weight.shape[1] > 1 else 0.2)
            conv.weight.copy_(weight / scale[:, None, None, None])
            norm.register_forward_pre_hook(partial(unfold, scale=scale, bias=bias))
    net.halves.weight.zero_()
    net.demis.weight.zero_()
    net(features)
    return net


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("work", type=Path)
    options = parser.parse_args()
    batches = Batches(options.work, load(options.work / "real.pkl"), np.random.default_rng(0), ROUNDS[-1].diet)
    features = torch.from_numpy(np.concatenate([batches.next(frames=256).features for _ in range(8)]))
    with torch.no_grad():
        checkpoint(restored(onnx.load(str(options.project / "device/model/acoustic.onnx")), features), ROUNDS[-1].first, options.work)


if __name__ == "__main__":
    main()
