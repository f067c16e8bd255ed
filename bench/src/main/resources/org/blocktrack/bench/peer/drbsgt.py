"""DRBSGT on a ring in NumPy, driven over standard input and output by NumpyPeer.java."""
import sys

import numpy as np

real = np.dtype(sys.argv[1]).type
count, n, entries, m, b, batch = map(int, sys.argv[2:8])
step, ridge, weight = (real(float(text)) for text in sys.argv[8:11])
source, sink = sys.stdin.buffer, sys.stdout.buffer


def receive(shape, dtype):
    array = np.empty(shape, dtype)  # NumPy asks for huge pages itself.
    if source.readinto(memoryview(array).cast("B")) < array.nbytes:
        sys.exit()
    return array


values = receive((count, entries or n), real)
columns = receive((count, entries), np.int32) if entries else None
labels = receive(count, np.float64).astype(real)
x = receive((m, n), np.float64).astype(real)
y = np.zeros_like(x)
spare = np.empty_like(x)
starts = np.arange(b + 1) * n // b
held = []

# A gather has to copy. Taking about 512 kB at a time keeps the copy in cache for both products.
pieces = -(-batch * values[0].nbytes // (512 << 10))
gathered = np.empty((-(-batch // pieces), values.shape[1]), real)
agents = np.arange(m)
ring = np.zeros((m, m), real)
for shift in (-1, 0, 1):
    ring[agents, (agents + shift) % m] = 1 / 3
thirds = np.full(3, 1 / 3, real)


def mixed(rows, out):
    if m <= 32:
        return np.dot(ring, rows, out=out)
    for i in range(1, m - 1):
        np.dot(thirds, rows[i - 1 : i + 2], out=out[i])
    np.dot(thirds, rows[[-1, 0, 1]], out=out[0])
    np.dot(thirds, rows[[-2, -1, 0]], out=out[-1])
    return out


def mix():
    global x, y, spare
    if m <= 32:
        x -= np.multiply(y, step, out=spare)
    else:
        for point, tracker in zip(x, y):
            point -= np.multiply(tracker, step, out=spare[0])
    x, spare = mixed(x, spare), x
    y, spare = mixed(y, spare), y


def slopes(margins, signs):
    return signs * -weight / (1 + np.exp(signs * margins))


def dense_gradients(spans, rows):
    signs = labels[rows]
    for i, span in enumerate(spans):
        g = ridge * x[i, span]
        for at in range(0, batch, len(gathered)):
            some = rows[i, at : at + len(gathered)]
            u = values.take(some, 0, gathered[: len(some)], "clip")  # "raise" would copy twice.
            g += slopes(u.dot(x[i]), signs[i, at : at + len(some)]) @ u[:, span]
        yield g


def sparse_gradients(spans, blocks, rows):
    u, where = values.take(rows, 0), columns.take(rows, 0)
    margins = np.einsum("ijk,ijk->ij", u, x.take(where + (agents * n)[:, None, None]))
    where -= starts[blocks].astype(np.int32)[:, None, None]
    lengths = (starts[blocks + 1] - starts[blocks]).astype(np.uint32)
    hits = np.flatnonzero(where.view(np.uint32) < lengths[:, None, None])
    terms = u.take(hits) * slopes(margins, labels[rows]).take(hits // entries)
    longest = int(lengths.max())
    slots = hits // (batch * entries) * longest + where.take(hits)
    sums = np.bincount(slots, terms, m * longest).astype(real).reshape(m, longest)
    for i, span in enumerate(spans):
        yield ridge * x[i, span] + sums[i, : span.stop - span.start]


def iterate(blocks, rows):
    global held
    if held:
        mix()
    for i, (span, g) in enumerate(held):
        y[i, span] -= g
    spans = list(map(slice, starts[blocks].tolist(), starts[blocks + 1].tolist()))
    fresh = sparse_gradients(spans, blocks, rows) if entries else dense_gradients(spans, rows)
    held = list(zip(spans, fresh))
    for i, (span, g) in enumerate(held):
        y[i, span] += g


while True:
    steps, wants_state = receive(2, np.int32)
    for draw in receive((steps, m + m * batch), np.int32) if steps else ():
        iterate(draw[:m], draw[m:].reshape(m, batch))
    sink.write(np.stack([x, y]).astype(np.float64).tobytes() if wants_state else b".")
    sink.flush()
