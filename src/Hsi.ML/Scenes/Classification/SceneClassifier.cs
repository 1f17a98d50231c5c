using System.Runtime.ExceptionServices;

namespace Hsi.ML.Scenes.Classification;

/// <summary>
/// One parallel pass over a scene. Each worker takes the next block, classifies it and waits for its turn to write,
/// so the output is in order and memory holds one block per thread.
/// </summary>
internal sealed class SceneClassifier(
    Scene scene, SceneModel model, int[] idsBySlot, ClassifySceneOptions options, Action<ReadOnlySpan<int>> write)
{
    private readonly object _gate = new();
    private int _blocksTaken;
    private int _blocksWritten;
    private ExceptionDispatchInfo? _failure;

    public void Run()
    {
        int threads = options.NumberOfThreads ?? Environment.ProcessorCount;
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads, nameof(options.NumberOfThreads));
        Parallel.For(0, Math.Min(threads, scene.BlockCount), _ => Work());
        _failure?.Throw();
    }

    private void Work()
    {
        try
        {
            using BlockClassifier classifier = CreateClassifier();
            while (Interlocked.Increment(ref _blocksTaken) - 1 is int block && block < scene.BlockCount)
            {
                options.CancellationToken.ThrowIfCancellationRequested();
                if (!TryWriteInTurn(block, classifier.Classify(block)))
                    return;
            }
        }
        catch (Exception error)
        {
            // The caller gets the first error as itself, and no worker waits for a block that will never come.
            lock (_gate)
            {
                _failure ??= ExceptionDispatchInfo.Capture(error);
                Monitor.PulseAll(_gate);
            }
        }
    }

    // Binding draws on the model's host, whose random number generator is not thread-safe.
    private BlockClassifier CreateClassifier()
    {
        lock (_gate)
            return new BlockClassifier(scene, model, idsBySlot);
    }

    private bool TryWriteInTurn(int block, ReadOnlySpan<int> ids)
    {
        lock (_gate)
        {
            while (_failure is null && _blocksWritten != block)
                Monitor.Wait(_gate);
            if (_failure is not null)
                return false;

            options.CancellationToken.ThrowIfCancellationRequested();
            write(ids);
            _blocksWritten++;
            options.Progress?.Report((double)_blocksWritten / scene.BlockCount);
            Monitor.PulseAll(_gate);
            return true;
        }
    }
}
