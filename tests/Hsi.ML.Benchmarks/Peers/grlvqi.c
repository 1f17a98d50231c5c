/* GRLVQI with the paper's settings, as a plain loop. Prints its seconds and its test accuracy. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BANDS = 200, CLASSES = 16, EACH = 5, PROTOTYPES = CLASSES * EACH, STEPS = 400000, MOST_ROWS = 20000 };

static float train[MOST_ROWS][BANDS], test[MOST_ROWS][BANDS], train_labels[MOST_ROWS], test_labels[MOST_ROWS];
static float prototypes[PROTOTYPES][BANDS], relevances[BANDS], frequencies[PROTOTYPES], distances[PROTOTYPES];

static int read_values(const char *path, void *values, size_t bytes)
{
    FILE *file = fopen(path, "rb");
    int count = fread(values, sizeof(float), bytes / sizeof(float), file);
    fclose(file);
    return count;
}

static void measure(const float *x)
{
    for (int p = 0; p < PROTOTYPES; p++) {
        float sum = 0;
        for (int i = 0; i < BANDS; i++)
            sum += relevances[i] * (x[i] - prototypes[p][i]) * (x[i] - prototypes[p][i]);
        distances[p] = sum;
    }
}

/* The conscience biases the unweighted distance (equation 22). */
static int winner_in_class(const float *x, int label)
{
    int winner = 0;
    float lowest = 1e30;
    for (int p = label * EACH; p < (label + 1) * EACH; p++) {
        float sum = 2 * frequencies[p];
        for (int i = 0; i < BANDS; i++)
            sum += (x[i] - prototypes[p][i]) * (x[i] - prototypes[p][i]);
        if (sum < lowest)
            winner = p, lowest = sum;
    }
    return winner;
}

static void step(const float *x, int label, float rate, float relevance_rate, float conscience_rate)
{
    measure(x);
    int own = winner_in_class(x, label), rival = label == 0 ? EACH : 0;
    float nearest = distances[own];
    for (int p = 0; p < PROTOTYPES; p++) {
        if (p / EACH != label)
            rival = distances[p] < distances[rival] ? p : rival;
        else
            nearest = fminf(nearest, distances[p]);
    }
    for (int p = label * EACH; p < (label + 1) * EACH; p++)
        frequencies[p] += conscience_rate * ((p == own) - frequencies[p]);

    float to_own = distances[own], to_rival = distances[rival], sum = to_own + to_rival, total = 0;
    float f = 1 / (1 + expf((to_rival - to_own) / sum)), slope = f * (1 - f) / (sum * sum);
    float pull = 4 * rate * slope * to_rival, push = nearest >= to_rival ? 4 * rate * slope * to_own : 0;
    float *restrict near = prototypes[own], *restrict far = prototypes[rival];
    for (int i = 0; i < BANDS; i++) {
        float a = x[i] - near[i], b = x[i] - far[i];
        near[i] += pull * relevances[i] * a;
        far[i] -= push * relevances[i] * b;
        relevances[i] = fmaxf(0, relevances[i] - 2 * relevance_rate * slope * (to_rival * a * a - to_own * b * b));
        total += relevances[i];
    }
    for (int i = 0; i < BANDS; i++)
        relevances[i] /= total;
}

int main(void)
{
    const float stages[4][3] = {{.025, .005, .35}, {.0125, .0025, .3}, {.005, .001, .225}, {.0025, .0005, .125}};
    int rows = read_values("train-labels.f32", train_labels, sizeof train_labels), right = 0;
    int tested = read_values("test-labels.f32", test_labels, sizeof test_labels);
    read_values("train.f32", train, sizeof train);
    read_values("test.f32", test, sizeof test);
    for (int i = 0; i < BANDS; i++) {
        float low = train[0][i], high = low;
        for (int r = 0; r < rows; r++)
            low = fminf(low, train[r][i]), high = fmaxf(high, train[r][i]);
        for (int r = 0; r < MOST_ROWS; r++)
            train[r][i] = (train[r][i] - low) / (high - low), test[r][i] = (test[r][i] - low) / (high - low);
        for (int p = 0; p < PROTOTYPES; p++)
            prototypes[p][i] = 0.4 + 0.2 * drand48(), frequencies[p] = 1.0 / EACH;
        relevances[i] = 1.0 / BANDS;
    }

    clock_t start = clock();
    for (int s = 0; s < 4 * STEPS; s++) {
        int r = lrand48() % rows;
        step(train[r], train_labels[r], stages[s / STEPS][0], stages[s / STEPS][1], stages[s / STEPS][2]);
    }
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;

    for (int r = 0; r < tested; r++) {
        int best = 0;
        measure(test[r]);
        for (int p = 0; p < PROTOTYPES; p++)
            best = distances[p] < distances[best] ? p : best;
        right += best / EACH == test_labels[r];
    }
    printf("%g %g\n", seconds, (double)right / tested);
}
