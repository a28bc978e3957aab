using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.HPRtree;

namespace DistributedGfl.Formats;

/// <summary>
/// Finds the areas that touch: at a point at least (queen), or along a line (rook). Corners and sides that two areas share
/// exactly are found by hashing; sides that nothing shares then go through an R-tree, which finds a corner that lies on a side.
/// Only outlines are compared, so an invalid polygon does no harm.
/// </summary>
internal sealed class Contiguity
{
    private readonly Dictionary<Corner, int> _cornerNumbers = [];
    private readonly List<Coordinate> _corners = [];

    /// <summary>For each corner, the last entry of its chain of areas in <see cref="_visits"/>.</summary>
    private readonly List<int> _lastVisit = [];
    private readonly List<(int Area, int Previous)> _visits = [];

    /// <summary>For each side, by its two corners, the same.</summary>
    private readonly Dictionary<Pair, int> _lastOnSide = [];
    private readonly HashSet<Pair> _found = [];
    private readonly EdgeBuffer _edges;
    private readonly bool _rook;

    private Contiguity(string name, ReadOptions options) => (_edges, _rook) = (new EdgeBuffer(name, options), options.Rook);

    public static EdgeBuffer Find(string name, Geometry?[] shapes, ReadOptions options)
    {
        var search = new Contiguity(name, options);
        for (int area = 0; area < shapes.Length; area++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            foreach (var ring in Rings(shapes[area]))
                search.Walk(area, ring);
        }

        search.JoinUnsharedSides(options.Cancellation);
        return search._edges;
    }

    /// <summary>The outer and inner rings of all the polygons in a shape.</summary>
    public static IEnumerable<Coordinate[]> Rings(Geometry? shape) => shape is null ? []
        : PolygonExtracter.GetPolygons(shape).Cast<Polygon>().SelectMany(polygon =>
            polygon.Holes.Prepend(polygon.Shell)).Select(ring => ring.Coordinates);

    private void Walk(int area, Coordinate[] ring)
    {
        // A tiny area, and the hole that it fills, can be simplified to one point. That point is then their common side.
        bool collapsed = Array.TrueForAll(ring, point => point.Equals2D(ring[0]));
        int previous = -1;
        foreach (var point in ring)
        {
            // Adding 0 turns -0 into 0.
            var key = new Corner(point.X + 0.0, point.Y + 0.0);
            if (!_cornerNumbers.TryGetValue(key, out int corner))
            {
                _cornerNumbers[key] = corner = _corners.Count;
                _corners.Add(point);
                _lastVisit.Add(-1);
            }

            if (!_rook)
                _lastVisit[corner] = Visit(area, _lastVisit[corner]);
            if (previous >= 0 && (previous != corner || collapsed))
            {
                var side = Pair.Of(previous, corner);
                _lastOnSide[side] = Visit(area, _lastOnSide.GetValueOrDefault(side, -1));
            }

            previous = corner;
        }
    }

    /// <summary>
    /// Joins an area to all that came to the same corner or side before it, and returns the new end of their chain.
    /// </summary>
    private int Visit(int area, int last)
    {
        if (last >= 0 && _visits[last].Area == area)
            return last;
        for (int visit = last; visit >= 0; visit = _visits[visit].Previous)
            Join(_visits[visit].Area, area);
        _visits.Add((area, last));
        return _visits.Count - 1;
    }

    private void Join(int one, int other)
    {
        if (_found.Add(Pair.Of(one, other)))
            _edges.Add(one, other, 1, 0);
    }

    private void JoinUnsharedSides(CancellationToken cancellation)
    {
        var sides = _lastOnSide.Where(side => _visits[side.Value].Previous < 0)
            .Select(side =>
                new Side(new LineSegment(_corners[side.Key.Low], _corners[side.Key.High]), _visits[side.Value].Area)).ToList();
        var tree = new HPRtree<Side>();
        foreach (var side in sides)
            tree.Insert(side.Bounds(), side);
        foreach (var side in sides)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var other in tree.Query(side.Bounds()))
            {
                if (other.Area > side.Area && side.Touches(other, _rook))
                    Join(side.Area, other.Area);
            }
        }
    }

    private readonly record struct Corner(double X, double Y)
    {
        public override int GetHashCode() => HashCode.Combine(X, Y);
    }

    private readonly record struct Pair(int Low, int High)
    {
        public static Pair Of(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));
    }

    private sealed record Side(LineSegment Line, int Area)
    {
        /// <summary>A corner that was put on a side is off it by the rounding of the coordinates.</summary>
        private double Slack => 1e-13 * (Math.Abs(Line.P0.X) + Math.Abs(Line.P0.Y) + Math.Abs(Line.P1.X) + Math.Abs(Line.P1.Y));

        public Envelope Bounds()
        {
            var bounds = new Envelope(Line.P0, Line.P1);
            bounds.ExpandBy(Slack);
            return bounds;
        }

        /// <summary>
        /// Two sides run together if two distinct ends lie on both. Sides that cross belong to areas that overlap.
        /// </summary>
        public bool Touches(Side other, bool alongALine)
        {
            double slack = Math.Max(Slack, other.Slack);
            Coordinate? first = null;
            foreach (var (end, line) in (ReadOnlySpan<(Coordinate, LineSegment)>)[(Line.P0, other.Line), (Line.P1, other.Line),
                (other.Line.P0, Line), (other.Line.P1, Line)])
            {
                if (line.Distance(end) <= slack && (!alongALine || end.Distance(first ??= end) > 4 * slack))
                    return true;
            }

            return first is null && Line.Intersection(other.Line) is not null;
        }
    }
}
