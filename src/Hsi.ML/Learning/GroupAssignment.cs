namespace Hsi.ML.Learning;

/// <summary>Deals whole groups of rows into parts, so that each part gets about its share of every class.</summary>
internal sealed class GroupAssignment
{
    /// <summary>The part of a group that is never held out.</summary>
    public const int Training = -1;

    private readonly Group[] _groups;
    private readonly int[] _rowsOfClass;
    private readonly int[] _groupsOfClass;

    /// <param name="groups">The group of each row, numbered in any way.</param>
    /// <param name="labels">The class of each row, from 0.</param>
    /// <param name="classCount">The number of classes.</param>
    public GroupAssignment(IReadOnlyList<int> groups, IReadOnlyList<int> labels, int classCount)
    {
        _groups = [.. groups.Zip(labels).GroupBy(
            row => row.First, row => row.Second, (id, classes) => new Group(id, [.. classes.CountBy(label => label)]))];
        _rowsOfClass = new int[classCount];
        _groupsOfClass = new int[classCount];
        foreach ((int label, int rows) in _groups.SelectMany(group => group.Classes))
        {
            _rowsOfClass[label] += rows;
            _groupsOfClass[label]++;
        }
    }

    /// <summary>The number of groups that can be held out without taking a whole class with them.</summary>
    public int MovableCount => _groups.Count(IsMovable);

    public int GroupsOf(int label) => _groupsOfClass[label];

    /// <summary>The fold of each group, or <see cref="Training"/>. No fold holds the whole of a class.</summary>
    public Dictionary<int, int> Folds(int count, Random random) =>
        Deal([.. Enumerable.Range(0, count).Select(fold => NewPart(fold, 1.0 / count))], random);

    /// <summary>0 for each group to test on, else <see cref="Training"/>. Every class is left to train on.</summary>
    public Dictionary<int, int> Split(double testFraction, Random random) =>
        Deal([NewPart(Training, 1 - testFraction), NewPart(0, testFraction)], random);

    private Part NewPart(int id, double share) => new(id, share, _rowsOfClass.Length);

    private bool IsMovable(Group group) => group.Classes.All(members => _groupsOfClass[members.Key] > 1);

    private Dictionary<int, int> Deal(Part[] parts, Random random)
    {
        Dictionary<int, int> dealt = [];
        foreach (Group group in _groups.Where(group => !IsMovable(group)))
        {
            dealt[group.Id] = Training;
            Array.Find(parts, part => part.Id == Training)?.Add(group);
        }

        // Large groups go first, so that small ones can even things out. The noise makes each seed another draw.
        Group[] order = [.. _groups.Where(IsMovable).OrderByDescending(group => group.Rows * random.NextDouble())];
        foreach (Group group in order)
        {
            Part best = parts.MinBy(part => (Completed(group, part), Excess(group, part), part.Rows / part.Share))!;
            best.Add(group);
            dealt[group.Id] = best.Id;
        }

        // Groups of several classes can leave no choice but to put all of one class in a part that is held out.
        foreach (Part part in parts.Where(part => part.Id != Training))
        {
            foreach (Group group in part.Groups.OrderBy(group => group.Rows).ToArray())
            {
                if (group.Classes.Any(members => part.RowsOfClass[members.Key] == _rowsOfClass[members.Key]))
                {
                    part.Remove(group);
                    dealt[group.Id] = Training;
                }
            }
        }

        return dealt;
    }

    // The classes that would lie wholly in the part, and so could not be both learned and tested.
    private int Completed(Group group, Part part) =>
        group.Classes.Count(members => part.RowsOfClass[members.Key] + members.Value == _rowsOfClass[members.Key]);

    // Up to a constant, the rise in the squared differences between the part's shares of the classes and its due.
    private double Excess(Group group, Part part) => group.Classes.Sum(members =>
    {
        double total = _rowsOfClass[members.Key];
        return members.Value / total * (part.RowsOfClass[members.Key] / total - part.Share);
    });

    /// <summary>A group, with the number of its rows in each of its classes.</summary>
    private sealed record Group(int Id, KeyValuePair<int, int>[] Classes)
    {
        public int Rows { get; } = Classes.Sum(members => members.Value);
    }

    private sealed class Part(int id, double share, int classCount)
    {
        public int Id => id;

        public double Share => share;

        public HashSet<Group> Groups { get; } = [];

        public int[] RowsOfClass { get; } = new int[classCount];

        public int Rows { get; private set; }

        public void Add(Group group)
        {
            Groups.Add(group);
            Count(group, sign: 1);
        }

        public void Remove(Group group)
        {
            Groups.Remove(group);
            Count(group, sign: -1);
        }

        private void Count(Group group, int sign)
        {
            Rows += sign * group.Rows;
            foreach ((int label, int rows) in group.Classes)
                RowsOfClass[label] += sign * rows;
        }
    }
}
