/-- A subset of the ground set `α`, with the usual operations. -/
structure Set (α : Type) where
  has : α → Prop
instance : Membership α (Set α) := ⟨fun X e => X.has e⟩
instance : HasSubset (Set α) := ⟨fun X Y => ∀ e, e ∈ X → e ∈ Y⟩
instance : EmptyCollection (Set α) := ⟨⟨fun _ => False⟩⟩
instance : Singleton α (Set α) := ⟨fun a => ⟨fun e => e = a⟩⟩
instance : Union (Set α) := ⟨fun X Y => ⟨fun e => e ∈ X ∨ e ∈ Y⟩⟩
instance : Inter (Set α) := ⟨fun X Y => ⟨fun e => e ∈ X ∧ e ∈ Y⟩⟩
instance : SDiff (Set α) := ⟨fun X Y => ⟨fun e => e ∈ X ∧ e ∉ Y⟩⟩
def complement (X : Set α) : Set α := ⟨fun e => e ∉ X⟩

/-- Some list has each element exactly once. -/
class Finite (α : Type) : Prop where
  listed : ∃ all : List α, all.Nodup ∧ ∀ e, e ∈ all

open Classical in
/-- The elements of a set, each once. -/
def members [Finite α] (X : Set α) : List α := (choose Finite.listed).filter (· ∈ X)

def sumOver [Finite α] (X : Set α) (f : α → K) : K := ((members X).map f).sum
scoped notation:67 "∑ " e:max " ∈ " X ", " term:67 => sumOver X fun e => term

def size [Finite α] (X : Set α) : K := ∑ e ∈ X, 1

def meanOver [Finite α] (X : Set α) (f : α → K) : K := (∑ e ∈ X, f e) / size X
scoped notation:67 "mean[" e:max " ∈ " X "] " term:67 => meanOver X fun e => term

open Classical in
def maximum : List K → K
  | [] => 0
  | [a] => a
  | a :: rest => if maximum rest ≤ a then a else maximum rest

open Classical in
def minimum : List K → K
  | [] => 0
  | [a] => a
  | a :: rest => if a ≤ minimum rest then a else minimum rest

def maxOver [Finite α] (X : Set α) (f : α → K) : K := maximum ((members X).map f)
scoped notation:67 "max[" e:max " ∈ " X "] " term:67 => maxOver X fun e => term

def minOver [Finite α] (X : Set α) (f : α → K) : K := minimum ((members X).map f)
scoped notation:67 "min[" e:max " ∈ " X "] " term:67 => minOver X fun e => term

/-- u(X | Y). -/
def gain (u : Set α → K) (X Y : Set α) : K := u (X ∪ Y) - u Y

/-- I(X; Y). -/
def information (u : Set α → K) (X Y : Set α) : K := u X + u Y - u (X ∪ Y)

/-- I(X; Y | Z). -/
def informationGiven (u : Set α → K) (X Y Z : Set α) : K := u (X ∪ Z) + u (Y ∪ Z) - u (X ∪ Y ∪ Z) - u Z

def Normalised (u : Set α → K) : Prop := u ∅ = 0

def NonNegative (u : Set α → K) : Prop := ∀ X, u X ≥ 0

def Monotone (u : Set α → K) : Prop := ∀ X Y, X ⊆ Y → u X ≤ u Y

def Submodular (u : Set α → K) : Prop := ∀ X Y, u X + u Y ≥ u (X ∪ Y) + u (X ∩ Y)

def Symmetric (u : Set α → K) : Prop := ∀ X, u X = u (complement X)

def Subadditive (u : Set α → K) : Prop := ∀ X Y, u X + u Y ≥ u (X ∪ Y)

/-- A sum of non-negative weights. -/
def Modular [Finite α] (u : Set α → K) : Prop := ∃ w : α → K, (∀ e, w e ≥ 0) ∧ ∀ X, u X = ∑ e ∈ X, w e
