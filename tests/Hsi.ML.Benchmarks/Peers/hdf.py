"""Writes a simulated 1 GB cube, or prints the processor seconds that h5py takes to read it, and a checksum."""
import sys
import time
import zlib

import h5py
import numpy as np

SHAPE, CHUNK = (2000, 1000, 250), (100, 50, 25)
task, path = sys.argv[1:]

if task == "write":
    random = np.random.default_rng(0)
    with h5py.File(path, "w") as file:
        cube = file.create_dataset("cube", SHAPE, "<i2", chunks=CHUNK, compression="gzip", shuffle=True)
        cube.attrs["interleave"] = "bip"
        for band in range(0, SHAPE[2], CHUNK[2]):
            # One chunk is compressed and then repeated over the ground, which saves most of the writing time.
            values = (random.integers(0, 64, CHUNK) + 12 * np.arange(band, band + CHUNK[2]) + 500).astype("<i2")
            packed = zlib.compress(values.view("u1").reshape(-1, 2).T.tobytes(), 1)
            for line in range(0, SHAPE[0], CHUNK[0]):
                for sample in range(0, SHAPE[1], CHUNK[1]):
                    cube.id.write_direct_chunk((line, sample, band), packed)
else:
    start, checksum = time.process_time(), 0
    with h5py.File(path) as file:
        for line in range(0, SHAPE[0], CHUNK[0]):
            checksum += int(file["cube"][line:line + CHUNK[0]][:, -1, -1].sum())
    print(time.process_time() - start, checksum)
