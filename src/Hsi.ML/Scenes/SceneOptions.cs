namespace Hsi.ML.Scenes;

/// <summary>Options for <see cref="Scene.Open"/>.</summary>
public sealed class SceneOptions
{
    /// <summary>The 0-based bands to leave out, besides those that the file itself marks as bad.</summary>
    public IReadOnlyCollection<int> ExcludedBands { get; set; } = [];
}
