"""Times `hsi --method kernel` and Orfeo ToolBox's random forest from files to map, as whole processes.

Arguments: the threads, the runs of each step, and then the command that starts hsi. The working folder holds the
training and test pixels, and the images are written there.

Each side runs one process to train on a GeoTIFF of 145 x 145 pixels that holds the training pixels, and one to map a
GeoTIFF of the test pixels, tiled to 614 x 512. hsi reads its labels from a raster. Orfeo reads the same pixels as
points, and its training includes copying their spectra to a vector file. "Both" adds the times, and takes the larger
peak.
"""
import os
import subprocess
import sys
from collections import namedtuple

import numpy as np
from osgeo import gdal, ogr, osr

LINES, SAMPLES, BANDS, SIDE = 614, 512, 200, 145
WEST, NORTH, METRES = 500000, 4480000, 20
Cost = namedtuple("Cost", "wall processor megabytes")

threads, runs, *hsi = sys.argv[1:]
gdal.UseExceptions()
utm = osr.SpatialReference()
utm.ImportFromEPSG(32616)


def read(path):
    return gdal.Open(path).ReadAsArray()


def write(path, cube):
    lines, samples, bands = cube.shape
    image = gdal.GetDriverByName("GTiff").Create(path, samples, lines, bands, gdal.GDT_UInt16)
    image.SetGeoTransform([WEST, METRES, 0, NORTH, 0, -METRES])
    image.SetSpatialRef(utm)
    image.WriteRaster(0, 0, samples, lines, cube.astype(np.uint16).tobytes(),
                      buf_pixel_space=2 * bands, buf_line_space=2 * bands * samples, buf_band_space=2)


def write_points(path, labels):
    """Orfeo takes its training pixels as geometries."""
    source = ogr.GetDriverByName("ESRI Shapefile").CreateDataSource(path)
    layer = source.CreateLayer("train", utm, ogr.wkbPoint)
    layer.CreateField(ogr.FieldDefn("class", ogr.OFTInteger))
    for line, sample in np.argwhere(labels):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature["class"] = int(labels[line, sample])
        east, north = WEST + METRES * (sample + 0.5), NORTH - METRES * (line + 0.5)
        feature.SetGeometry(ogr.CreateGeometryFromWkt(f"POINT ({east} {north})"))
        layer.CreateFeature(feature)


def measure_once(command):
    limits = ["ITK_GLOBAL_DEFAULT_NUMBER_OF_THREADS", "OMP_NUM_THREADS", "OPENCV_FOR_THREADS_NUM",
              "OPENBLAS_NUM_THREADS"]
    result = subprocess.run(["/usr/bin/time", "-o", "cost.txt", "-f", "%e %U %S %M", *command],
                            env=os.environ | dict.fromkeys(limits, threads), capture_output=True, text=True)
    if result.returncode != 0:
        sys.exit(result.stdout + result.stderr)
    wall, user, system, kibibytes = np.loadtxt("cost.txt")
    return Cost(wall, user + system, kibibytes * 1024 / 1e6)


def measure(command):
    return min(measure_once(command) for _ in range(int(runs)))


def show(name, step, cost, accuracy=""):
    print(f"| {name} | {step} | {cost.wall:.2f} | {cost.processor:.2f} | {cost.megabytes:.0f} | {accuracy} |",
          flush=True)


def compare(name, train, classify):
    training = measure(train)
    show(name, "train", training)
    mapping = measure(classify)
    accuracy = f"{100 * np.mean(read('map.tif').ravel()[:len(answers)] == answers):.1f}"
    both = Cost(training.wall + mapping.wall, training.processor + mapping.processor,
                max(training.megabytes, mapping.megabytes))
    show(name, "classify", mapping, accuracy)
    show(name, "both", both, accuracy)
    os.remove("map.tif")


def compare_forest(name, *settings):
    # The sampling options make it train on every training pixel, as hsi does.
    compare(
        name,
        ["otbcli_TrainImagesClassifier", "-io.il", "scene.tif", "-io.vd", "train.shp", "-io.out", "forest.txt",
         "-sample.vfn", "class", "-sample.bm", "0", "-sample.mt", "-1", "-sample.mv", "0", "-sample.vtr", "0",
         "-rand", "0", "-classifier", "rf", *settings],
        ["otbcli_ImageClassifier", "-in", "tiled.tif", "-model", "forest.txt", "-out", "map.tif", "uint8"])


def read_pixels(name):
    spectra = np.fromfile(f"{name}.f32", np.float32).reshape(-1, BANDS)
    return spectra, 1 + np.fromfile(f"{name}-labels.f32", np.float32)


train, classes = read_pixels("train")
test, answers = read_pixels("test")
labels = np.pad(classes, (0, SIDE * SIDE - len(classes))).reshape(SIDE, SIDE)
write("scene.tif", np.resize(train, (SIDE, SIDE, BANDS)))
write("train.tif", labels[:, :, None])
write_points("train.shp", labels)
write("tiled.tif", np.resize(test, (LINES, SAMPLES, BANDS)))

print("| Program | Step | Wall (s) | Processor (s) | Peak (MB) | Test accuracy (%) |")
print("|---|---|--:|--:|--:|--:|")
compare(
    "hsi, kernel",
    [*hsi, "train", "--data", "scene.tif", "--labels", "train.tif", "--method", "kernel", "--model", "model.zip",
     "--threads", threads],
    [*hsi, "classify", "--model", "model.zip", "--data", "tiled.tif", "--output", "map.tif", "--threads", threads])
compare_forest("Orfeo, default depth of 5")
compare_forest("Orfeo, depth of 25", "-classifier.rf.max", "25")
