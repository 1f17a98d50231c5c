namespace Hsi.ML.Learning;

/// <summary>What the slots of a transform's output stand for, which decides the annotations that it promises.</summary>
internal enum OutputSlots
{
    /// <summary>Features that are no bands.</summary>
    Features,

    /// <summary>The input's bands, with other values.</summary>
    SameBands,

    /// <summary>Measurements in other bands.</summary>
    OtherBands,
}
