"""Times a training epoch beside PyTorch on one thread, and compares predictions and gradients.

Usage: lstm_peer.py LSTM_BENCHMARK [SAMPLES]    (needs PyTorch)
"""

import importlib
import subprocess
import sys
import time
from typing import Any

torch: Any = importlib.import_module("torch")

INPUTS = 4
STEPS = 12
CASES = [([16], 64), ([32], 256), ([32, 32], 128), ([100], 512)]  # Widths and batch.


class Peer:
    """PyTorch's LSTM with skerry's weights."""

    def __init__(self, widths: list[int], weights: Any) -> None:
        self.lstm = torch.nn.LSTM(INPUTS, widths[0], len(widths))
        self.head = torch.nn.Linear(widths[0], 1)
        self.parameters = [*self.lstm.parameters(), *self.head.parameters()]
        self.parts = []  # In the order of skerry's weights, which are their transposes.
        for own_input, own_output, bias, second_bias in self.lstm.all_weights:
            self.parts += [own_output, own_input, bias]
            second_bias.data.zero_()
        self.parts += [self.head.weight, self.head.bias]
        chunks = weights.split([part.numel() for part in self.parts])
        for part, chunk in zip(self.parts, chunks, strict=True):
            part.data.copy_(chunk.reshape(part.t().shape).t())

    def predict(self, windows: Any) -> Any:
        return self.head(self.lstm(windows)[0][-1])[:, 0]

    def backward(self, windows: Any, targets: Any) -> None:
        torch.nn.functional.mse_loss(self.predict(windows), targets).backward()

    def gradient(self) -> Any:
        return torch.cat([part.grad.t().flatten() for part in self.parts])

    def epoch_seconds(self, windows: Any, targets: Any, batch: int) -> float:
        """With no clipping or averaging, which skerry's time includes."""
        optimiser = torch.optim.Adam(self.parameters)
        start = time.process_time()
        for chosen in torch.randperm(len(targets)).split(batch):
            optimiser.zero_grad()
            self.backward(windows[:, chosen], targets[chosen])
            optimiser.step()
        return time.process_time() - start


def blas_gflops() -> float:
    """Shows that the peer has a tuned BLAS."""
    square = torch.randn(1000, 1000)
    start = time.process_time()
    for _ in range(5):
        square @ square
    return 10 / (time.process_time() - start)


def main(program: str, samples: int) -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    print(f"PyTorch {torch.__version__}, whose large products run at {blas_gflops():.0f} GFLOP/s")
    print("widths, batch: skerry (nominal), PyTorch, ratio; differences in prediction, gradient")
    for widths, batch in CASES:
        command = [program, *map(str, [samples, INPUTS, STEPS, batch, *widths])]
        lines = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        ours = {
            name: torch.tensor([float(number) for number in numbers])
            for name, *numbers in map(str.split, lines.splitlines())
        }
        windows = ours["table"].reshape(-1, INPUTS).unfold(0, STEPS, 1).permute(2, 0, 1)
        windows, targets = windows.contiguous(), ours["targets"]
        peer = Peer(widths, ours["weights"])
        peer.backward(windows[:, :batch], targets[:batch])
        misses = [
            float((theirs - ours[name]).abs().max() / theirs.abs().max())
            for name, theirs in [
                ("predictions", peer.predict(windows[:, :batch])),
                ("gradient", peer.gradient()),
            ]
        ]
        seconds = float(ours["seconds"])
        peers = min(peer.epoch_seconds(windows, targets, batch) for _ in range(3))
        print(
            f"{widths}, {batch}: {seconds:.4f} s ({float(ours['nominal']):.4f}), {peers:.3f} s, "
            f"{peers / seconds:.1f}; {misses[0]:.0e}, {misses[1]:.0e}"
        )
        if max(misses) > 1e-4:
            sys.exit("skerry and PyTorch disagree")


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 10_000)
