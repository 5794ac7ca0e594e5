"""Writes a copy of the net whose 1x1 convolutions, nine tenths of its work, multiply in 8 bits. It is an experiment, and does not ship."""
import argparse

import numpy as np
import onnx
from onnx import helper, numpy_helper


def in_eight_bits(conv: onnx.NodeProto, stored: onnx.TensorProto, graph: onnx.GraphProto) -> list[onnx.NodeProto]:
    """Each output has its own scale. The runtime finds the input's scale anew for every block."""
    name = conv.output[0]
    weights = numpy_helper.to_array(stored).astype(np.float32)[:, :, 0, 0].T
    scales = np.abs(weights).max(axis=0) / 127
    graph.initializer.remove(stored)
    graph.initializer.append(numpy_helper.from_array(np.round(weights / scales).astype(np.int8), f"{name}.weights"))
    graph.initializer.append(numpy_helper.from_array(scales.astype(np.float32), f"{name}.scales"))
    no_zero_point, bias = "", conv.input[2:]
    inputs = [f"{name}.in", f"{name}.weights", f"{name}.scales", no_zero_point, *bias]
    return [
        helper.make_node("Transpose", [conv.input[0]], [f"{name}.in"], perm=[0, 3, 2, 1]),
        helper.make_node("DynamicQuantizeMatMul", inputs, [f"{name}.out"], domain="com.microsoft"),
        helper.make_node("Transpose", [f"{name}.out"], [name], perm=[0, 3, 2, 1])]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("net")
    parser.add_argument("copy")
    options = parser.parse_args()
    model = onnx.load(options.net)
    # export.py stores a large weight under this suffix, behind a Cast.
    pointwise = {weight.name.removesuffix(".half"): weight for weight in model.graph.initializer if weight.name.endswith(".half") and weight.dims[2:] == [1, 1]}
    nodes = []
    for node in model.graph.node:
        if node.op_type == "Conv" and node.input[1] in pointwise:
            nodes += in_eight_bits(node, pointwise[node.input[1]], model.graph)
        elif node.output[0] not in pointwise:
            nodes.append(node)
    del model.graph.node[:]
    model.graph.node.extend(nodes)
    model.opset_import.append(helper.make_opsetid("com.microsoft", 1))
    onnx.save(model, options.copy)


if __name__ == "__main__":
    main()
