"""Writes the trained net as ONNX, and the reference features and posteriors that the product's tests compare with."""
import argparse
import io
from pathlib import Path

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import Tensor, nn

from clips import RATE, Array
from features import BANDS, features
from net import Net, trained


class Tokens(nn.Module):
    """The product reads the CTC head alone; the other two only guide training."""

    def __init__(self, net: Net) -> None:
        super().__init__()
        self.net = net

    def forward(self, x: Tensor) -> Tensor:
        x = self.net.front(x.unsqueeze(1)).permute(0, 3, 1, 2).reshape(1, self.net.body[0].in_channels, -1, 1)
        return torch.softmax(self.net.tokens(self.net.body(x)).reshape(1, self.net.tokens.out_channels, -1).transpose(1, 2), 2)


def halved(model: onnx.ModelProto) -> onnx.ModelProto:
    """Stores large weights as 16-bit floats. The runtime widens them once, when it loads the model."""
    for weight in model.graph.initializer:
        values = numpy_helper.to_array(weight)
        if values.size > 10_000:
            name = weight.name
            weight.CopyFrom(numpy_helper.from_array(values.astype(np.float16), name + ".half"))
            model.graph.node.insert(0, helper.make_node("Cast", [weight.name], [name], to=onnx.TensorProto.FLOAT))
    return model


def reference_sound() -> Array:
    """A swelling sweep with overtones. `RecognitionTests` makes the same."""
    time = np.arange(int(2.5 * RATE)) / RATE
    return np.asarray(sum(np.sin(2 * np.pi * k * (110 * time + 60 * time ** 2)) / k for k in range(1, 18)) * 0.1 * np.sin(4 * time) ** 2, np.float32)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("work", type=Path)
    parser.add_argument("project", type=Path)
    options = parser.parse_args()
    net, exported = trained(options.work / "final.pt"), io.BytesIO()
    torch.onnx.export(Tokens(net).eval(), (torch.zeros(1, 200, BANDS),), exported, opset_version=13, input_names=["features"], output_names=["tokens"],
                      dynamic_axes={"features": {1: "frames"}, "tokens": {1: "half_frames"}})
    model = halved(onnx.load_from_string(exported.getvalue()))
    for node in model.graph.node:
        node.doc_string = ""
    onnx.save(model, str(options.project / "device/model/acoustic.onnx"))
    references = options.project / "tests/Anpi.Tests/Recognition"
    features(reference_sound()).astype("<f4").tofile(references / "features.f32")
    np.exp(net.hear(reference_sound())[0]).astype("<f4").tofile(references / "posteriors.f32")


if __name__ == "__main__":
    main()
