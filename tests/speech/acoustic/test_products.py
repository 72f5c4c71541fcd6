import numpy as np
from onnx import TensorProto, helper, numpy_helper

from assistant.speech.acoustic.onnx_graph import session_of, without_overflow


def test_weights_without_overflow_give_exact_sums_on_any_processor_and_keep_their_values():
    weights = np.random.default_rng(1).normal(0, 45, (512, 64)).clip(-127, 127).astype(np.int8)
    weights[:, 0], weights[:, 1] = 127, -127
    safe, scale = without_overflow(weights, np.ones(64, np.float32))
    x, y = (helper.make_tensor_value_info(*own, None) for own in (("x", TensorProto.UINT8), ("y", TensorProto.INT32)))
    product = helper.make_node("MatMulInteger", ["x", "weights"], ["y"])
    session = session_of(helper.make_graph([product], "trial", [x], [y], [numpy_helper.from_array(safe, "weights")]))
    assert (session.run(None, {"x": np.full((16, 512), 255, np.uint8)})[0] == 255 * safe.astype(int).sum(axis=0)).all()
    assert np.abs(safe * scale - weights).max() <= 1.01
