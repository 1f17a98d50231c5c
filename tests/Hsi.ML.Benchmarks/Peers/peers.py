"""The Python peers. Each task reads the rows in the working folder and prints its seconds and its accuracy."""
import sys
import time

import numpy as np

LINES, SAMPLES = 614, 512
PIXELS = LINES * SAMPLES


def read(name):
    labels = np.fromfile(f"{name}-labels.f32", np.float32).astype(int)
    return np.fromfile(f"{name}.f32", np.float32).reshape(len(labels), -1), labels


def least_time(work, runs=3):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def tiled(count):
    return test[np.arange(count) % len(test)]


def in_best_blocks(work, rows, sizes):
    """The time for the whole scene, at whichever block size suits the peer."""
    def run(size):
        for first in range(0, len(rows), size):
            work(rows[first:first + size])
    return min(least_time(lambda: run(size)) for size in sizes) * PIXELS / len(rows)


def nearest_subspace(rows, columns, dimension):
    projections = (rows @ columns).reshape(len(rows), -1, dimension)
    return np.einsum("ijk,ijk->ij", projections, projections).argmax(axis=1)


def alsm_scene():
    factors = np.fromfile("factors.f32", np.float32)
    columns = np.ascontiguousarray(np.fromfile("bases.f32", np.float32).reshape(-1, len(factors)).T)

    def classify(block):
        scaled = block * factors
        scaled *= 1 / np.sqrt(np.einsum("ij,ij->i", scaled, scaled))[:, None]
        return nearest_subspace(scaled, columns, 12)

    return in_best_blocks(classify, tiled(PIXELS), (256, 1024, 4096)), np.mean(classify(test) == test_labels)


def product():
    left, right = train[:96].copy(), train[:200, :192].copy()
    result = np.empty((96, 192), np.float32)
    return least_time(lambda: [np.matmul(left, right, out=result) for _ in range(2000)], runs=7) / 2000,


def svm(**settings):
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import StandardScaler
    from sklearn.svm import SVC
    return make_pipeline(StandardScaler(), SVC(cache_size=1000, **settings))


def svm_predict():
    model = svm(C=100, gamma=0.005).fit(train, train_labels)
    return least_time(lambda: model.predict(test), runs=2) * PIXELS / len(test), model.score(test, test_labels)


def svm_search():
    from sklearn.model_selection import GridSearchCV, StratifiedKFold
    grid = {"svc__C": [1, 10, 100, 1000], "svc__gamma": [0.001, 0.005, 0.02]}
    search = GridSearchCV(svm(), grid, cv=StratifiedKFold(3, shuffle=True, random_state=0))
    return least_time(lambda: search.fit(train, train_labels), runs=1), search.score(test, test_labels)


def gaussian():
    import logging
    import spectral
    logging.getLogger("spectral").setLevel(logging.WARNING)
    spectral.settings.show_progress = False
    classes = spectral.create_training_classes(train[:, None, :], train_labels[:, None] + 1, calc_stats=True)
    model = spectral.GaussianClassifier(classes)

    def classify(block):
        return model.classify_image(block[:, None, :]).ravel() - 1

    return in_best_blocks(classify, tiled(16384), (512, 4096)), np.mean(classify(test) == test_labels)


def alsm_iteration(dimension=7, rate=0.54, iterations=40):
    from scipy.linalg import eigh
    precise, bands = train.astype(float), train.shape[1]
    classes = range(train_labels.max() + 1)
    sums = [precise[train_labels == c].T @ precise[train_labels == c] for c in classes]

    def leading(matrix):
        return eigh(matrix, subset_by_index=(bands - dimension, bands - 1), check_finite=False)[1]

    columns = np.hstack([leading(matrix) for matrix in sums]).astype(np.float32)

    def iterate():
        for _ in range(iterations):
            predicted = nearest_subspace(train, columns, dimension)
            wrong = predicted != train_labels
            for c in np.union1d(predicted[wrong], train_labels[wrong]):
                missed, taken = precise[wrong & (train_labels == c)], precise[wrong & (predicted == c)]
                sums[c] += rate * (missed.T @ missed - taken.T @ taken)
                columns[:, c * dimension:(c + 1) * dimension] = leading(sums[c])

    return least_time(iterate, runs=1) / iterations, np.mean(nearest_subspace(test, columns, dimension) == test_labels)


def kernel_fit():
    from kernel_ridge import KernelRidge
    models = []
    seconds = least_time(lambda: models.append(KernelRidge(train, train_labels)))
    return seconds, np.mean(models[-1].predict(test) == test_labels)


def kernel_scene():
    from kernel_ridge import KernelRidge
    model = KernelRidge(train, train_labels)
    seconds = in_best_blocks(model.predict, tiled(8192), (16, 32, 64, 128, 256, 1024))
    return seconds, np.mean(model.predict(test) == test_labels)


def wavelets():
    import dtcwt
    transform = dtcwt.Transform1d()

    # Once it has freed a block this large, glibc reuses the memory of temporaries, which makes dtcwt twice as fast.
    np.empty(30_000_000, np.uint8)

    def forward(block):
        padded = np.pad(block, ((0, 0), (0, 8)), mode="symmetric")
        return transform.forward(np.ascontiguousarray(padded.T), nlevels=4)

    return in_best_blocks(forward, tiled(PIXELS), (256, 1024, 2048)),


train, train_labels = read("train")
test, test_labels = read("test")
print(*globals()[sys.argv[1]]())
