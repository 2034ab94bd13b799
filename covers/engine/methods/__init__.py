"""The methods of link analysis."""
