namespace Hsi.ML;

/// <summary>The settings of a classifier that is written outside this library. Derive from it to add more.</summary>
public class CustomTrainerOptions : TrainerOptions;
